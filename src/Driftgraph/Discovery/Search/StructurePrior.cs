using Driftgraph.Discovery.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// The prior weight of a structure, relative to <see cref="Structure.Plain"/>. Lagged terms grow less likely with their lag
/// and not with the limit on lags, so a limit that is larger than needed changes nothing.
/// </summary>
/// <param name="Variables">The number of variables.</param>
/// <param name="Neighbours">The prior odds of a lag-0 edge between an ordered pair, times the number of other variables.</param>
/// <param name="LaggedCauses">The same for an edge at lag 1.</param>
/// <param name="KindShares">The shares of edges that are constant, drift around zero, and drift around a mean.</param>
/// <param name="VolatileShare">The share of variables whose noise variance drifts.</param>
/// <param name="NonGaussianShare">The share of variables whose noise is a mixture.</param>
internal sealed record StructurePrior(
    int Variables,
    double Neighbours,
    double LaggedCauses,
    double[] KindShares,
    double VolatileShare,
    double NonGaussianShare
)
{
    private const double DriftingLevelOdds = 0.1;

    // How many observations the initial rates and shares count as. Edges in one system tend to be of one kind.
    private const double RateConviction = 6,
        ShareConviction = 1.5;

    private static readonly double[] OwnLagKindShares = [0.85, 0.03, 0.12];

    /// <summary>Few variables leave no room for the usual number of neighbours; they count as four.</summary>
    private double Others => Math.Max(Variables - 1, 3);

    /// <summary>The nats that every edge between two variables pays on top of its odds; see <see cref="Blur.Toll"/>.</summary>
    public double Toll { get; init; }

    public static StructurePrior Initial(int variables) => new(variables, 1.5, 0.4, [0.4, 0.3, 0.3], 0.5, 0.2);

    /// <summary>The log of prior × evidence.</summary>
    public double Weigh(ScoredStructure scored, int effect) => scored.LogEvidence + LogWeight(scored.Structure, effect);

    public double LogWeight(Structure structure, int effect)
    {
        double log = Math.Log(
            (structure.Volatile ? Odds(VolatileShare) : 1) * (structure.NoiseComponents > 1 ? Odds(NonGaussianShare) : 1)
        );
        foreach (var term in structure.Terms)
        {
            log += Math.Log(TermOdds(term, effect)) - (term.Regressor.IsLevel || term.Regressor.Variable == effect ? 0 : Toll);
        }

        return log;
    }

    /// <summary>
    /// One step of empirical Bayes: the initial prior with each rate moved toward what a posterior expects, as far as the
    /// count behind it warrants. A system whose clear edges all drift is then readier to see a faint one that does.
    /// </summary>
    public StructurePrior Learn(GraphPosterior posterior)
    {
        double volatiles = 0,
            mixtures = 0,
            instantaneous = 0,
            lagged = 0;
        double[] kinds = new double[KindShares.Length];
        for (int effect = 0; effect < Variables; effect++)
        {
            foreach (var (scored, probability) in posterior.Structures(effect))
            {
                volatiles += scored.Structure.Volatile ? probability : 0;
                mixtures += scored.Structure.NoiseComponents > 1 ? probability : 0;
                foreach (var (regressor, kind) in scored.Structure.Terms)
                {
                    if (!regressor.IsLevel && regressor.Variable != effect)
                    {
                        kinds[(int)kind - 1] += probability;
                        instantaneous += regressor.Lag == 0 ? probability : 0;
                        lagged += regressor.Lag > 0 ? probability : 0;
                    }
                }
            }
        }

        // Odds are edges over non-edges. Over all lags, the chances of an edge add up to about twice that at lag 1.
        double pairs = Variables * (Variables - 1) / 2.0,
            lagChances = 2 * (2 * pairs);
        static double Rate(double start, double count, double trials) =>
            ((RateConviction * start) + count) / (RateConviction + trials);
        static double Share(double start, double count, double trials) =>
            ((ShareConviction * start) + count) / (ShareConviction + trials);
        var initial = Initial(Variables);
        return new StructurePrior(
            Variables,
            Rate(initial.Neighbours, instantaneous, Math.Max(pairs - instantaneous, pairs / 2) / Others),
            Rate(initial.LaggedCauses, lagged, lagChances / Others),
            [.. kinds.Select((count, k) => Share(initial.KindShares[k], count, kinds.Sum()))],
            Share(initial.VolatileShare, volatiles, Variables),
            Share(initial.NonGaussianShare, mixtures, Variables) ) { Toll = Toll };
    }

    private static double Odds(double share) => share / (1 - share);

    private double TermOdds(TermChoice term, int effect) =>
        term.Regressor switch
        {
            { IsLevel: true } => term.Drifts ? DriftingLevelOdds : 1,
            { Lag: 0 } => Neighbours / Others * KindShares[(int)term.Kind - 1],
            var (variable, lag) when variable == effect => OwnLagKindShares[(int)term.Kind - 1] / (lag * lag),
            var (_, lag) => LaggedCauses / Others * KindShares[(int)term.Kind - 1] / Math.Pow(lag, 1.5),
        };
}
