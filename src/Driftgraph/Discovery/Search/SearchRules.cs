using Driftgraph.Models;

namespace Driftgraph.Discovery.Search;

/// <summary>What a search may find, and how hard it tries.</summary>
internal sealed record SearchRules(EdgeMask Mask, LagLimit Lags)
{
    /// <summary>See <see cref="StructurePrior.Toll"/>.</summary>
    public double Toll { get; init; }

    /// <summary>
    /// The usual most work for a variable, in terms × noise components summed over its scores. A sparse system needs a tenth
    /// of the default. It is a count, so where a dense system ends does not depend on the machine.
    /// </summary>
    public double Budget { get; init; } = 2500;

    /// <summary>The rules for a graph that only prepares another search.</summary>
    public SearchRules Sketch() => this with { Budget = Budget / 4 };
}
