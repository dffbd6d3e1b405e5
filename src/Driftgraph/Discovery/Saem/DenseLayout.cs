using Driftgraph.Models;

namespace Driftgraph.Discovery.Saem;

/// <summary>One variable's equation: its regressors, and where its hidden values sit among all of them.</summary>
/// <param name="Effect">The variable.</param>
/// <param name="Regressors">One for each drifting coefficient, sorted.</param>
/// <param name="Values">Its coefficients and then, if it drifts, its log variance.</param>
internal sealed record Equation(int Effect, Regressor[] Regressors, Range Values)
{
    public int First => Values.Start.Value;

    public int LogVariance => First + Regressors.Length;
}

/// <summary>The paper's hidden variables Z: a coefficient for every permitted edge, and each variable's log variance.</summary>
internal sealed class DenseLayout
{
    public DenseLayout(IEnumerable<(int Effect, IEnumerable<Regressor> Regressors)> equations, bool driftingVariance)
    {
        DriftingVariance = driftingVariance;
        var laidOut = new List<Equation>();
        foreach (var (effect, regressors) in equations)
        {
            Regressor[] sorted = [.. regressors.Order()];
            laidOut.Add(new Equation(effect, sorted, Size..(Size += sorted.Length + (driftingVariance ? 1 : 0))));
        }

        Equations = [.. laidOut];
    }

    public Equation[] Equations { get; }

    public bool DriftingVariance { get; }

    /// <summary>The number of hidden values at a row.</summary>
    public int Size { get; }

    public IEnumerable<(int Index, Regressor Regressor, int Effect)> Coefficients =>
        Equations.SelectMany(equation =>
            equation.Regressors.Select((regressor, k) => (equation.First + k, regressor, equation.Effect))
        );

    /// <summary>Whether the lag-0 coefficients admit a cycle, without which det(I − B) is one.</summary>
    public bool HasCycles(int variables) =>
        Acyclic.Order(variables, effect =>
            Equations
                .Where(equation => equation.Effect == effect)
                .SelectMany(equation => equation.Regressors.Where(r => r.IsInstantaneous).Select(r => r.Variable))
        )
            is null;
}
