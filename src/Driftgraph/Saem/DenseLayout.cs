using Driftgraph.Features;
using Driftgraph.Models;

namespace Driftgraph.Saem;

/// <summary>One variable's equation: its features, and where its hidden values sit among all of them.</summary>
/// <param name="Effect">The variable.</param>
/// <param name="Features">One for each drifting coefficient, sorted.</param>
/// <param name="Values">Its coefficients and then, if it drifts, its log variance.</param>
internal sealed record Equation(int Effect, Feature[] Features, Range Values)
{
    public int First => Values.Start.Value;

    public int LogVariance => First + Features.Length;
}

/// <summary>The paper's hidden variables Z: a coefficient for every permitted edge, and each variable's log variance.</summary>
internal sealed class DenseLayout
{
    public DenseLayout(IEnumerable<(int Effect, IEnumerable<Feature> Features)> equations, bool driftingVariance)
    {
        DriftingVariance = driftingVariance;
        var laidOut = new List<Equation>();
        foreach (var (effect, features) in equations)
        {
            Feature[] sorted = [.. features.Order()];
            laidOut.Add(new Equation(effect, sorted, Size..(Size += sorted.Length + (driftingVariance ? 1 : 0))));
        }

        Equations = [.. laidOut];
    }

    public Equation[] Equations { get; }

    public bool DriftingVariance { get; }

    /// <summary>The number of hidden values at a row.</summary>
    public int Size { get; }

    public IEnumerable<(int Index, Feature Feature, int Effect)> Coefficients =>
        Equations.SelectMany(equation =>
            equation.Features.Select((feature, k) => (equation.First + k, feature, equation.Effect))
        );

    /// <summary>Whether the lag-0 coefficients admit a cycle, without which det(I − B) is one.</summary>
    public bool HasCycles(int variables) =>
        Acyclic.Order(variables, effect =>
            Equations
                .Where(equation => equation.Effect == effect)
                .SelectMany(equation => equation.Features.Where(r => r.IsInstantaneous).Select(r => r.Variable))
        )
            is null;
}
