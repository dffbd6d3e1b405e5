using Driftgraph.Discovery.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>Expected numbers of edges: by lag, and of those the ones that are constant and that drift around zero.</summary>
internal readonly record struct EdgeCounts(double Instantaneous, double Lagged, double Constant, double AroundZero)
{
    public double Of(TermKind kind) =>
        kind switch
        {
            TermKind.Mean => Constant,
            TermKind.Drift => AroundZero,
            _ => Instantaneous + Lagged - Constant - AroundZero,
        };

    public EdgeCounts Plus(EdgeCounts other, double weight) =>
        new(
            Instantaneous + (weight * other.Instantaneous),
            Lagged + (weight * other.Lagged),
            Constant + (weight * other.Constant),
            AroundZero + (weight * other.AroundZero)
        );
}

/// <summary>How many edges and noises of each kind a posterior expects.</summary>
internal sealed class Census
{
    private readonly EdgeCounts[,] byEdge;
    private readonly EdgeCounts total;
    private readonly double[] volatiles,
        mixtures;
    private readonly double allVolatiles,
        allMixtures;

    public Census(GraphPosterior posterior)
    {
        int variables = posterior.Families.Length;
        (byEdge, volatiles, mixtures) = (new EdgeCounts[variables, variables], new double[variables], new double[variables]);
        for (int effect = 0; effect < variables; effect++)
        {
            foreach (var (scored, probability) in posterior.Structures(effect))
            {
                volatiles[effect] += scored.Structure.Volatile ? probability : 0;
                mixtures[effect] += scored.Structure.NoiseComponents > 1 ? probability : 0;
                foreach (var ((cause, lag), kind) in scored.Structure.Terms.AsSpan(1))
                {
                    if (cause != effect)
                    {
                        var one = new EdgeCounts(
                            lag == 0 ? 1 : 0,
                            lag > 0 ? 1 : 0,
                            kind == TermKind.Mean ? 1 : 0,
                            kind == TermKind.Drift ? 1 : 0
                        );
                        (byEdge[cause, effect], total) = (
                            byEdge[cause, effect].Plus(one, probability),
                            total.Plus(one, probability)
                        );
                    }
                }
            }
        }

        (allVolatiles, allMixtures) = (volatiles.Sum(), mixtures.Sum());
    }

    /// <summary>The other variables whose noise variance drifts.</summary>
    public double VolatileWithout(int variable) => allVolatiles - volatiles[variable];

    /// <summary>The other variables whose noise is a mixture.</summary>
    public double MixturesWithout(int variable) => allMixtures - mixtures[variable];

    /// <summary>The edges other than those between two variables.</summary>
    public EdgeCounts EdgesWithout(int a, int b) => total.Plus(byEdge[a, b], -1).Plus(byEdge[b, a], -1);
}
