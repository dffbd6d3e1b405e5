namespace Driftgraph.Files.Exports;

/// <summary>The lags at which something acts, as in <c>0</c> or <c>12-23</c>.</summary>
internal static class Delay
{
    public static string Of(EdgeEstimate estimate) => Between(estimate.Edge.Lag, estimate.LastLag);

    /// <summary>From a chosen link's first lag to its last.</summary>
    public static string Of(LinkEstimate link) => Between(link.Lags[0], link.LastLag!.Value);

    private static string Between(int first, int last) => last > first ? $"{first}-{last}" : $"{first}";
}
