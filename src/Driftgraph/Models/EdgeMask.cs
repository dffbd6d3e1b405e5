namespace Driftgraph.Models;

/// <summary>What is known about an edge before the data are seen.</summary>
internal enum EdgeRule
{
    Free,
    Forbidden,
    Required,
}

/// <summary>
/// Prior knowledge resolved against a table's columns: the rule for <paramref name="cause"/>
/// as a term of <paramref name="effect"/>.
/// </summary>
internal delegate EdgeRule EdgeMask(Regressor cause, int effect);
