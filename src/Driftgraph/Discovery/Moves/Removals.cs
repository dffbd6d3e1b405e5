using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>
/// Moves that drop a part of a coefficient, a term, a whole link or a part of the noise. What constants are worth follows from
/// their posterior, and anything else is silenced in a lane of its own. The other numbers stay as they are, which overstates a
/// large loss, so only half is counted.
/// </summary>
internal static class Removals
{
    private const double Nothing = 1e-20;

    public static IEnumerable<Move> From(FittedStructure from, MoveContext context)
    {
        Removal[] removals = [.. OfTerms(from, context), .. OfLinks(from, context), .. OfNoise(from.Structure, from.Mechanism)];
        var blocks = StateSpace.OfCoefficients(from.Mechanism).Blocks;
        var laned = Array.FindAll(removals, removal => removal.Constants is null);
        double[] likelihoods =
            laned.Length == 0
                ? []
                : Likelihood.Of(
                    from.Residuals.Design,
                    [from.Mechanism, .. laned.Select(removal => removal.Silenced())],
                    context.Width
                );
        int lane = 0;
        return Array.ConvertAll(removals, removal =>
        {
            double change = removal.Constants is { } isDropped
                ? SavageDickey(
                    from.Residuals.Last,
                    blocks.FindAll(block => block.Part == Part.Mean && isDropped(from.Mechanism.Terms[block.Term].Feature))
                )
                : likelihoods[++lane] - likelihoods[0];
            return new Move(removal.Smaller, removal.Saving + (change < 0 ? change / 2 : change));
        });
    }

    /// <summary>The log Bayes factor for some constants being zero: their posterior density there over their prior's.</summary>
    private static double SavageDickey(Gaussian posterior, List<StateBlock> constants)
    {
        var covariance = new SymmetricMatrix(constants.Count);
        double[] mean = new double[constants.Count];
        double prior = 1;
        foreach (var (i, block) in constants.Index())
        {
            (mean[i], prior) = (posterior.Mean[block.Start], prior * block.InitialCovariance[0, 0]);
            for (int j = 0; j <= i; j++)
            {
                covariance[i, j] = posterior.Covariance[block.Start, constants[j].Start] + (i == j ? Nothing : 0);
            }
        }

        var root = covariance.Factor();
        double[] whitened = root.Whiten(mean);
        double log = 0.5 * (Math.Log(prior) - root.LogDeterminant - Vectors.Dot(whitened, whitened));
        return double.IsFinite(log) ? log : 0;
    }

    private static IEnumerable<Removal> OfTerms(FittedStructure from, MoveContext context)
    {
        foreach (var choice in from.Structure.Terms.Where(choice => choice.Feature.HasCause || choice.Feature.IsLevel))
        {
            var feature = choice.Feature;
            Func<Mechanism> Silenced(Func<Term, Term> silence) =>
                () => Change(from.Mechanism, other => other == feature, silence);
            if (choice.HasMean && feature.HasCause && (choice.Drifts || context.MayDrop(feature)))
            {
                yield return new(from.Structure.Without(feature, TermKind.Mean), Silenced(WithoutMean), 0)
                {
                    Constants = context.Data.Recordings.Count == 1 ? feature.Equals : null,
                };
            }

            if (choice.Drifts && (choice.HasMean || context.MayDrop(feature)))
            {
                var steady = from.Structure.Without(feature, TermKind.Drift | TermKind.Smooth);
                yield return new(steady, Silenced(WithoutDrift), 2 * MoveContext.DriftCost);
            }
        }
    }

    private static IEnumerable<Removal> OfLinks(FittedStructure start, MoveContext context) =>
        from link in start.Structure.Terms.GroupBy(term => term.Feature.Variable)
        where link.Key != Feature.NoVariable && link.Count() > 1 && link.All(term => context.MayDrop(term.Feature))
        select new Removal(
            start.Structure.Without(feature => feature.Variable == link.Key),
            () => Change(start.Mechanism, feature => feature.Variable == link.Key, term => WithoutDrift(WithoutMean(term))),
            2 * MoveContext.DriftCost * link.Count(term => term.Drifts)
        )
        {
            Constants =
                context.Data.Recordings.Count == 1 && !link.Any(term => term.Drifts)
                    ? feature => feature.Variable == link.Key
                    : null,
        };

    private static IEnumerable<Removal> OfNoise(Structure structure, Mechanism mechanism)
    {
        if (mechanism.Noise.Volatility is { } volatility)
        {
            var steady = mechanism.Noise with { Volatility = volatility with { InnovationVariance = Nothing } };
            yield return new(
                structure with
                {
                    Volatile = false,
                },
                () => mechanism with { Noise = steady },
                2 * MoveContext.DriftCost
            );
        }

        if (mechanism.Noise.Shape is [.. var others, var a, var b])
        {
            double weight = a.Weight + b.Weight,
                mean = ((a.Weight * a.Mean) + (b.Weight * b.Mean)) / weight;
            double variance =
                ((a.Weight * (a.Variance + (a.Mean * a.Mean))) + (b.Weight * (b.Variance + (b.Mean * b.Mean)))) / weight;
            var half = new NoiseComponent(weight / 2, mean, variance - (mean * mean));
            var merged = mechanism with { Noise = mechanism.Noise with { Shape = [.. others, half, half] } };
            yield return new(
                structure with
                {
                    NoiseComponents = structure.NoiseComponents - 1,
                },
                () => merged,
                NoiseAdditions.ComponentCost
            );
        }
    }

    private static Mechanism Change(Mechanism mechanism, Predicate<Feature> which, Func<Term, Term> change) =>
        mechanism with
        {
            Terms = Array.ConvertAll(mechanism.Terms, term => which(term.Feature) ? change(term) : term),
        };

    private static Term WithoutMean(Term term) =>
        term with
        {
            MeanVariance = term.MeanVariance * Nothing,
            RecordingVariance = term.RecordingVariance * Nothing,
        };

    private static Term WithoutDrift(Term term) =>
        term.Drift is { } drift
            ? term with
            {
                Drift = drift with { InnovationVariance = drift.InnovationVariance * Nothing },
            }
            : term;

    /// <summary>A smaller structure, a mechanism with the same states that behaves like it, and the nats that its parameters cost.</summary>
    private sealed record Removal(Structure Smaller, Func<Mechanism> Silenced, double Saving)
    {
        /// <summary>The features whose long-run means are all that it drops; null if it drops more.</summary>
        public Predicate<Feature>? Constants { get; init; }
    }
}
