namespace Driftgraph.Cli.Batch;

/// <summary>How often one variable was found to affect another, at any lag.</summary>
/// <param name="Cause">The variable that acts.</param>
/// <param name="Effect">The variable that responds.</param>
/// <param name="Found">The graphs that have the link, other than as a pair that moves together.</param>
/// <param name="Of">The graphs that have both variables.</param>
/// <param name="Drifting">Of those that have the link, the graphs in which its strength drifts.</param>
/// <param name="DirectionUncertain">Of those that have the link, the graphs that cannot tell it from its reverse.</param>
/// <param name="MeanProbability">Its mean probability where it was found; null if the method gives none.</param>
internal sealed record LinkCount(
    string Cause,
    string Effect,
    int Found,
    int Of,
    int Drifting,
    int DirectionUncertain,
    double? MeanProbability
)
{
    public double Share => (double)Found / Of;
}

/// <summary>How often two variables were found to move together, with no firm direction.</summary>
/// <param name="First">The name that sorts first, since files may order their columns differently.</param>
/// <param name="Second">The other.</param>
/// <param name="Found">The graphs that have the pair.</param>
/// <param name="Of">The graphs that have both variables.</param>
/// <param name="MeanProbability">Its mean probability where it was found.</param>
internal sealed record PairCount(string First, string Second, int Found, int Of, double MeanProbability)
{
    public double Share => (double)Found / Of;
}

/// <summary>How often an edge was found.</summary>
/// <param name="Edge">The edge.</param>
/// <param name="Found">The graphs that have it.</param>
/// <param name="Of">The graphs that have both its variables.</param>
/// <param name="Drifting">The graphs in which its strength drifts.</param>
/// <param name="DirectionUncertain">The graphs that have it but cannot tell it from its reverse.</param>
/// <param name="MeanProbability">Its mean probability where it was found; null if the method gives none.</param>
internal sealed record EdgeCount(Edge Edge, int Found, int Of, int Drifting, int DirectionUncertain, double? MeanProbability)
{
    public double Share => (double)Found / Of;
}
