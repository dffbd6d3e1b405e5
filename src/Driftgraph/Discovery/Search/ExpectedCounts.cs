using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>Expected numbers of links between different variables, and of their terms.</summary>
internal sealed class LinkCounts
{
    /// <summary>The links that begin at lag 0.</summary>
    public double Instantaneous { get; private set; }

    /// <summary>The links that begin later.</summary>
    public double Delayed { get; private set; }

    /// <summary>The terms that are constant, drift around zero, and drift around a mean.</summary>
    public double[] ByParts { get; private init; } = new double[3];

    /// <summary>The terms by their feature's <see cref="FeatureKind.Index"/>.</summary>
    public double[] ByKind { get; private init; } = new double[FeatureKinds.All.Length];

    public double Links => Instantaneous + Delayed;

    public double Terms => Vectors.Sum(ByParts);

    public void Add(TermChoice term, bool opensLink, double weight)
    {
        Instantaneous += opensLink && term.Feature.Lag == 0 ? weight : 0;
        Delayed += opensLink && term.Feature.Lag > 0 ? weight : 0;
        ByParts[(int)term.Parts - 1] += weight;
        ByKind[term.Feature.Kind.Index] += weight;
    }

    public LinkCounts Less(LinkCounts other) =>
        new()
        {
            Instantaneous = Instantaneous - other.Instantaneous,
            Delayed = Delayed - other.Delayed,
            ByParts = Vectors.Difference(ByParts, other.ByParts),
            ByKind = Vectors.Difference(ByKind, other.ByKind),
        };
}

/// <summary>How many links and noises of each kind a posterior expects: the statistics behind empirical Bayes rates.</summary>
internal sealed class ExpectedCounts
{
    private readonly LinkCounts?[] byPair;
    private readonly LinkCounts total = new();
    private readonly double[] volatiles,
        mixtures;
    private readonly double allVolatiles,
        allMixtures;

    public ExpectedCounts(GraphPosterior posterior, int variables)
    {
        (byPair, volatiles, mixtures) = (
            new LinkCounts?[SymmetricMatrix.PackedLength(variables)],
            new double[variables],
            new double[variables]
        );
        for (int effect = 0; effect < variables; effect++)
        {
            foreach (var (scored, probability) in posterior.Structures(effect))
            {
                var structure = scored.Structure;
                volatiles[effect] += structure.Volatile ? probability : 0;
                mixtures[effect] += structure.NoiseComponents > 1 ? probability : 0;
                for (int k = 0; k < structure.Terms.Length; k++)
                {
                    if (
                        structure.Terms[k] is { Feature: { HasCause: true, Variable: var cause } } term
                        && cause != effect
                        && cause < variables
                    )
                    {
                        (byPair[SymmetricMatrix.Index(cause, effect)] ??= new()).Add(term, structure.OpensLink(k), probability);
                        total.Add(term, structure.OpensLink(k), probability);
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

    /// <summary>The links other than those between two variables.</summary>
    public LinkCounts LinksWithout(int a, int b) => byPair[SymmetricMatrix.Index(a, b)] is { } own ? total.Less(own) : total;
}
