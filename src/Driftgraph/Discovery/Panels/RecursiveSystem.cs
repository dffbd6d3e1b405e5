using System.Runtime.CompilerServices;
using Driftgraph.Discovery.Moves;
using Driftgraph.Numerics;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Discovery.Panels;

/// <summary>
/// A normal law of some values given as many others: each is regressed on a constant, on the given values and on those before it.
/// A case is laid out as [1, given, own]. The numbers are drawn by Gibbs sampling, under spike-and-slab priors on the slopes.
/// </summary>
internal sealed class RecursiveSystem
{
    // The prior of a noise variance counts as this many cases, with this mean square. The values have a variance of about one.
    private const double PriorCases = 2,
        PriorSquare = 0.05;

    private readonly int variables;
    private readonly Func<int, int, Slab> priorOf;

    // By equation, the weights that give its residual from a case: one for its own value, and the negated slopes.
    private readonly double[][] weights;

    // By equation, then regressor, the draws in which it had a slope less those in which it had none.
    private readonly int[][] votes;

    /// <param name="variables">The number of equations.</param>
    /// <param name="priorOf">The prior of a slope, by equation and place in a case.</param>
    public RecursiveSystem(int variables, Func<int, int, Slab> priorOf)
    {
        (this.variables, this.priorOf) = (variables, priorOf);
        weights = [.. Enumerable.Range(0, variables).Select(v => new double[Size])];
        votes = [.. Enumerable.Range(0, variables).Select(v => new int[Own(v)])];
        for (int v = 0; v < variables; v++)
        {
            weights[v][Own(v)] = 1;
        }

        Precision = new SymmetricMatrix(Size);
    }

    /// <summary>The length of a case.</summary>
    public int Size => 1 + (2 * variables);

    /// <summary>The matrix Q of the last draw, for which a case s has the log density −sᵀQs / 2 and a constant.</summary>
    public SymmetricMatrix Precision { get; private set; }

    public static int Given(int variable) => 1 + variable;

    public int Own(int variable) => 1 + variables + variable;

    /// <param name="products">The sum of the cases' outer products, whose first entry is therefore their number.</param>
    /// <param name="stage">What becomes of the choice of slopes.</param>
    /// <param name="random">The source of the draws.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(SymmetricMatrix products, Stage stage, RandomStream random)
    {
        Precision = new SymmetricMatrix(Size);
        for (int v = 0; v < variables; v++)
        {
            double[] own = weights[v],
                withResidual = products.Times(own);
            double squares = Math.Max(0, Vectors.Dot(own, withResidual)) + (PriorCases * PriorSquare),
                precision = Gamma.Sample(random, (products[0, 0] + PriorCases) / 2, squares / 2);
            for (int k = 0; k < Own(v); k++)
            {
                var test = new ScoreTest(precision * (withResidual[k] - (own[k] * products[k, k])), precision * products[k, k]);
                double change = -DrawSlope(test, priorOf(v, k), ref votes[v][k], stage, random) - own[k];
                own[k] += change;
                for (int j = 0; j < withResidual.Length && change != 0; j++)
                {
                    withResidual[j] += change * products[j, k];
                }
            }

            Precision.AddOuter(own, precision);
        }
    }

    private static double DrawSlope(ScoreTest test, Slab prior, ref int vote, Stage stage, RandomStream random)
    {
        bool present =
            stage == Stage.Settled
                ? vote > 0
                : prior.Chance == 1
                    || random.NextDouble() * (prior.Chance + ((1 - prior.Chance) * Math.Exp(-test.Gain(prior.Variance))))
                        < prior.Chance;
        vote +=
            stage != Stage.Voting ? 0
            : present ? 1
            : -1;
        double variance = 1 / (test.Information + (1 / prior.Variance));
        return present ? (variance * test.Score) + (Math.Sqrt(variance) * random.NextNormal()) : 0;
    }
}

/// <summary>A slope is present with this chance, and then normal around zero with this variance.</summary>
internal readonly record struct Slab(double Chance, double Variance);

/// <summary>The stages of a chain, in their order.</summary>
internal enum Stage
{
    WarmingUp,

    /// <summary>Each draw votes on which slopes are present.</summary>
    Voting,

    /// <summary>The slopes are those that most draws had.</summary>
    Settled,
}
