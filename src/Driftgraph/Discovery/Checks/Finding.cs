namespace Driftgraph.Discovery.Checks;

/// <summary>All that one check has to say.</summary>
/// <param name="Warning">What is wrong, with which variables, and what to do.</param>
/// <param name="Doubts">Whether it casts doubt on a link from one named variable to another.</param>
internal sealed record Finding(string Warning, Func<string, string, bool> Doubts);
