using Driftgraph.Data;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Scoring;

/// <summary>A structure that has not been scored, the scored one next to it, and a hopeful guess at its log evidence.</summary>
internal sealed record Proposal(Structure Structure, ScoredStructure From, double Guess)
{
    public int[] Parents { get; } = Structure.Parents();
}

/// <summary>Lists the structures one change away from a scored one, with a cheap guess at what each change is worth.</summary>
internal sealed class Neighbourhood(StandardisedData data, int effect, EdgeMask mask, ParameterPriors priors)
{
    private const int MostNoiseComponents = 3,
        LongestStride = 6;

    // What a drift's or a noise component's parameters cost in the marginal likelihood, in nats, at the least.
    private const double DriftCost = 1,
        ComponentCost = 4;

    // A gain for a lagged term that no prior outweighs.
    private const double ClearTerm = 12;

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

    /// <summary>The variable's own last row, if that is on offer.</summary>
    public Regressor? OwnLag(CandidatePanel panel) =>
        panel.Lags > 0 && mask(new Regressor(effect, 1), effect) != EdgeRule.Forbidden ? new Regressor(effect, 1) : null;

    /// <param name="scored">The structure to change.</param>
    /// <param name="panel">The regressors on offer.</param>
    /// <param name="isWorthListing">Whether a new term with a guessed gain is worth it. Most of a wide panel's are not.</param>
    public List<Proposal> Around(ScoredStructure scored, CandidatePanel panel, Func<TermChoice, double, bool> isWorthListing)
    {
        var mechanism = scored.Mechanism;
        var residuals = Residuals.Of(new Design(data, mechanism), mechanism, panel.Width);
        var promises = Screen(panel, mechanism, residuals, probeDrift: true);
        IEnumerable<(Structure Structure, double Gain)> changes =
        [
            .. Additions(scored.Structure, promises, isWorthListing),
            .. Stride(scored.Structure, mechanism, promises, panel),
            .. Removals(scored.Structure, mechanism, residuals.Design, panel.Width),
            .. RicherNoise(scored.Structure, mechanism, residuals, panel.Width),
            .. Exchanges(scored.Structure, panel),
        ];
        return [.. changes.Select(change => new Proposal(change.Structure, scored, scored.LogEvidence + change.Gain))];
    }

    private IEnumerable<(Structure, double)> RicherNoise(
        Structure structure,
        Mechanism mechanism,
        Residuals residuals,
        LaneWidth width
    )
    {
        if (!structure.Volatile)
        {
            // Each trial keeps the mean variance, so that its log variance has a lower mean.
            double typical = Math.Exp(priors.Timescale.Mean);
            Mechanism[] trials = Array.ConvertAll(VolatilityTrials, trial =>
                mechanism with
                {
                    Noise = mechanism.Noise with
                    {
                        LogVariance = mechanism.Noise.LogVariance - (trial.Scale * trial.Scale / 2),
                        Volatility = Autoregression.FirstOrder(trial.Speed * typical, trial.Scale),
                    },
                }
            );
            double[] likelihoods = Likelihood.Of(residuals.Design, trials, width);
            yield return (structure with { Volatile = true }, likelihoods[1..].Max() - likelihoods[0]);
        }

        if (structure.NoiseComponents < MostNoiseComponents)
        {
            // Half the Jarque-Bera statistic. Its variances are clipped, so that a lone outlier counts.
            double skew = 0,
                tails = 0,
                skewSquares = 0,
                tailSquares = 0;
            foreach (var innovation in residuals.Innovations)
            {
                (skew, skewSquares) = (skew + innovation.Skew, skewSquares + Math.Min(innovation.Skew * innovation.Skew, 100));
                (tails, tailSquares) = (
                    tails + innovation.Tails,
                    tailSquares + Math.Min(innovation.Tails * innovation.Tails, 100)
                );
            }

            double gain = 0.5 * ((skew * skew / skewSquares) + (tails * tails / tailSquares));
            yield return (structure with { NoiseComponents = structure.NoiseComponents + 1 }, gain - ComponentCost);
        }
    }

    private Promise[] Screen(CandidatePanel panel, Mechanism mechanism, Residuals residuals, bool probeDrift) =>
        Array.FindAll(panel.Width.Run(new CandidateScreen(panel, residuals, mechanism, priors, probeDrift)), promise =>
            promise.Regressor.IsLevel
            || (promise.Regressor != new Regressor(effect, 0) && mask(promise.Regressor, effect) != EdgeRule.Forbidden)
        );

    private static IEnumerable<(Structure, double)> Additions(
        Structure structure,
        Promise[] promises,
        Func<TermChoice, double, bool> isWorthListing
    )
    {
        foreach (var (regressor, mean, drift) in promises)
        {
            var kind = structure.KindOf(regressor);
            bool Offers(TermKind part, double gain) =>
                kind == TermKind.Absent ? isWorthListing(new TermChoice(regressor, part), gain) : (kind & part) == 0;
            if (Offers(TermKind.Mean, mean))
            {
                yield return (structure.With(regressor, kind | TermKind.Mean), mean);
            }

            if (Offers(TermKind.Drift, drift - DriftCost))
            {
                yield return (structure.With(regressor, kind | TermKind.Drift), drift - DriftCost);
            }
        }
    }

    /// <summary>
    /// Several constant lagged terms at once, chosen one by one with the other numbers held still. A long series can need
    /// dozens, and scoring each step would cost ten times as much. It is tried only when no other addition promises more.
    /// </summary>
    private IEnumerable<(Structure, double)> Stride(
        Structure structure,
        Mechanism mechanism,
        Promise[] promises,
        CandidatePanel panel
    )
    {
        double total = 0,
            rival = promises.Max(promise => promise.Drift) / 2;
        int added = 0;
        for (; added < LongestStride; added++)
        {
            var next = promises
                .Where(p => p.Regressor.Lag > 0 && structure.KindOf(p.Regressor) == TermKind.Absent)
                .DefaultIfEmpty()
                .MaxBy(p => p.Mean);
            if (next.Mean < Math.Max(ClearTerm, added == 0 ? rival : total / (2 * LongestStride)))
            {
                break;
            }

            var term = new Term(next.Regressor, 0, priors.MeanVariance(next.Regressor), 0, null);
            (structure, total) = (structure.With(next.Regressor, TermKind.Mean), total + next.Mean);
            mechanism = mechanism with { Terms = [.. mechanism.Terms.Append(term).OrderBy(each => each.Regressor)] };
            promises = Screen(
                panel,
                mechanism,
                Residuals.Of(new Design(data, mechanism), mechanism, panel.Width),
                probeDrift: false
            );
        }

        return added > 1 ? [(structure, total)] : [];
    }

    /// <summary>
    /// Silences one part in each lane. The other numbers stay as they are, which overstates a
    /// large loss, so only half is counted.
    /// </summary>
    private IEnumerable<(Structure, double)> Removals(Structure structure, Mechanism mechanism, Design design, LaneWidth width)
    {
        const double Nothing = 1e-20;
        var removals = new List<(Structure Structure, Mechanism Silenced, double Saving)>();
        void Add(Structure smaller, int index, Term term, double saving) =>
            removals.Add(
                (
                    smaller,
                    mechanism with
                    {
                        Terms = [.. mechanism.Terms[..index], term, .. mechanism.Terms[(index + 1)..]],
                    },
                    saving
                )
            );

        foreach (var (index, choice) in structure.Terms.Index())
        {
            var term = mechanism.Terms[index];
            bool mayVanish = !choice.Regressor.IsLevel && mask(choice.Regressor, effect) != EdgeRule.Required;
            if (choice.HasMean && !choice.Regressor.IsLevel && (choice.Drifts || mayVanish))
            {
                var silenced = term with { MeanVariance = Nothing, RecordingVariance = term.RecordingVariance * Nothing };
                Add(structure.Without(choice.Regressor, TermKind.Mean), index, silenced, 0);
            }

            if (term.Drift is { } drift && (choice.HasMean || mayVanish))
            {
                Add(
                    structure.Without(choice.Regressor, TermKind.Drift | TermKind.Smooth),
                    index,
                    term with
                    {
                        Drift = drift with { InnovationVariance = drift.InnovationVariance * Nothing },
                    },
                    2 * DriftCost
                );
            }
        }

        if (mechanism.Noise.Volatility is { } volatility)
        {
            var steady = mechanism.Noise with { Volatility = volatility with { InnovationVariance = Nothing } };
            removals.Add((structure with { Volatile = false }, mechanism with { Noise = steady }, 2 * DriftCost));
        }

        if (mechanism.Noise.Shape is [.. var others, var a, var b])
        {
            double weight = a.Weight + b.Weight,
                mean = ((a.Weight * a.Mean) + (b.Weight * b.Mean)) / weight;
            double variance =
                ((a.Weight * (a.Variance + (a.Mean * a.Mean))) + (b.Weight * (b.Variance + (b.Mean * b.Mean)))) / weight;
            var half = new NoiseComponent(weight / 2, mean, variance - (mean * mean));
            var merged = mechanism with { Noise = mechanism.Noise with { Shape = [.. others, half, half] } };
            removals.Add((structure with { NoiseComponents = structure.NoiseComponents - 1 }, merged, ComponentCost));
        }

        double[] likelihoods = Likelihood.Of(design, [mechanism, .. removals.Select(removal => removal.Silenced)], width);
        return removals.Select(
            (removal, i) =>
                (likelihoods[i + 1] - likelihoods[0]) switch
                {
                    < 0 and var loss => (removal.Structure, removal.Saving + (loss / 2)),
                    var gain => (removal.Structure, removal.Saving + gain),
                }
        );
    }

    /// <summary>Levels and own lags do each other's job so well that no single change leads between them.</summary>
    private IEnumerable<(Structure, double)> Exchanges(Structure structure, CandidatePanel panel) =>
        structure.Terms[0].Drifts ? structure.OtherAccounts(OwnLag(panel)).Select(other => (other, 0.0)) : [];
}
