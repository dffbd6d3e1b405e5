using Driftgraph.Filtering;
using Driftgraph.Models;

namespace Driftgraph.Discovery.Moves;

/// <summary>Moves that let the noise's variance drift, or give its mixture another component.</summary>
internal static class NoiseAdditions
{
    /// <summary>What a component's parameters cost in the marginal likelihood, in nats, at the least.</summary>
    public const double ComponentCost = 4;

    private const int MostComponents = 3;

    // Volatilities to try, by size and by timescale relative to the prior's. The first is none, as the yardstick.
    private static readonly (double Scale, double Speed)[] VolatilityTrials =
    [
        (1e-6, 1),
        (0.25, 0.5),
        (0.25, 4),
        (0.5, 0.2),
        (0.5, 2),
        (1, 0.3),
        (1, 4),
        (2, 2),
    ];

    public static IEnumerable<Move> From(FittedStructure from, MoveContext context)
    {
        var structure = from.Structure;
        if (context.PlainNoise)
        {
            yield break;
        }

        if (!structure.Volatile)
        {
            yield return new Move(structure with { Volatile = true }, VolatilityGain(from, context));
        }

        if (structure.NoiseComponents < MostComponents)
        {
            var richer = structure with { NoiseComponents = structure.NoiseComponents + 1 };
            yield return new Move(richer, ShapeGain(from.Residuals.Innovations) - ComponentCost);
        }
    }

    private static double VolatilityGain(FittedStructure from, MoveContext context)
    {
        // Each trial keeps the mean variance, so that its log variance has a lower mean.
        var (noise, typical) = (from.Mechanism.Noise, Math.Exp(context.Priors.Timescale.Mean));
        Mechanism[] trials = Array.ConvertAll(VolatilityTrials, trial =>
            from.Mechanism with
            {
                Noise = noise with
                {
                    LogVariance = noise.LogVariance - (trial.Scale * trial.Scale / 2),
                    Volatility = Autoregression.FirstOrder(trial.Speed * typical, trial.Scale),
                },
            }
        );
        double[] likelihoods = Likelihood.Of(from.Residuals.Design, trials, context.Width);
        return likelihoods[1..].Max() - likelihoods[0];
    }

    /// <summary>Half the Jarque-Bera statistic. Its variances are clipped, so that a lone outlier counts.</summary>
    private static double ShapeGain(Innovation[] innovations)
    {
        double skew = 0,
            tails = 0,
            skewSquares = double.Epsilon,
            tailSquares = double.Epsilon;
        foreach (var innovation in innovations)
        {
            (skew, skewSquares) = (skew + innovation.Skew, skewSquares + Math.Min(innovation.Skew * innovation.Skew, 100));
            (tails, tailSquares) = (tails + innovation.Tails, tailSquares + Math.Min(innovation.Tails * innovation.Tails, 100));
        }

        return 0.5 * ((skew * skew / skewSquares) + (tails * tails / tailSquares));
    }
}
