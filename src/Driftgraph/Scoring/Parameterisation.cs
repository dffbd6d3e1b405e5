using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Readings;

namespace Driftgraph.Scoring;

internal enum Role
{
    LogVariance,
    RecordingScale,
    DriftScale,
    DriftTimescale,
    VolatilityScale,
    VolatilityTimescale,
    PartialCorrelation,
    ComponentWeight,
    ComponentMean,
    ComponentVariance,
}

/// <summary>One unconstrained number of a mechanism. Role, feature and index name it across structures.</summary>
internal sealed record Parameter(Role Role, NormalPrior Prior, Feature? Feature = null, int Index = 0);

/// <summary>
/// The numbers of a <see cref="Structure"/> that the filter cannot integrate out, as one vector on which every prior is
/// normal. Scales are long-run standard deviations; they and the timescales are held as logarithms, and
/// the partial autocorrelations beyond the first as inverse hyperbolic tangents.
/// </summary>
internal sealed class Parameterisation
{
    private readonly int effect;
    private readonly DriftOrders orders;
    private readonly ParameterPriors priors;
    private readonly StandardisedData data;

    public Parameterisation(StandardisedData data, int effect, Structure structure, DriftOrders orders, ParameterPriors priors)
    {
        (this.data, this.effect, Structure, this.orders, this.priors) = (data, effect, structure, orders, priors);
        List<Parameter> parameters = [new(Role.LogVariance, ParameterPriors.LogVariance)];
        if (data.Recordings.Count > 1)
        {
            parameters.Add(new(Role.RecordingScale, ParameterPriors.RecordingScale));
        }

        foreach (var term in structure.Terms.Where(term => term.Drifts).DistinctBy(term => term.Feature.DriftLeader))
        {
            var leader = term.Feature.DriftLeader;
            parameters.Add(new(Role.DriftScale, priors.DriftScale(term), leader));
            parameters.Add(new(Role.DriftTimescale, priors.DriftTimescale(term), leader));
            parameters.AddRange(PartialCorrelations(leader, term.IsSmooth ? 1 : orders.ForLag(leader.Lag)));
        }

        if (structure.Volatile)
        {
            parameters.Add(new(Role.VolatilityScale, ParameterPriors.VolatilityScale));
            parameters.Add(new(Role.VolatilityTimescale, priors.Timescale));
            parameters.AddRange(PartialCorrelations(null, orders.Volatility));
        }

        for (int component = 1; component < structure.NoiseComponents; component++)
        {
            parameters.Add(new(Role.ComponentWeight, ParameterPriors.ComponentWeight, Index: component));
            parameters.Add(new(Role.ComponentMean, ParameterPriors.ComponentMean, Index: component));
            parameters.Add(new(Role.ComponentVariance, ParameterPriors.ComponentVariance, Index: component));
        }

        Parameters = [.. parameters];
    }

    public Structure Structure { get; }

    public Parameter[] Parameters { get; }

    /// <summary>The mechanism that a vector stands for, read in the order of <see cref="Parameters"/>.</summary>
    public Mechanism Build(double[] values)
    {
        int at = 0;
        double Positive() => Math.Exp(values[at++]);
        Autoregression Process(int order) =>
            Autoregression
                .FirstOrder(standardDeviation: Positive(), timescale: Positive())
                .Extended(order, () => Math.Tanh(values[at++]));

        double logVariance = values[at++],
            recordingScale = data.Recordings.Count > 1 ? Positive() : 0;
        var terms = new Term[Structure.Terms.Length];

        // Terms that share a leader are neighbours.
        (Feature? Leader, Autoregression? Law) latest = default;
        Autoregression DriftOf(TermChoice choice)
        {
            var leader = choice.Feature.DriftLeader;
            latest = (
                leader,
                leader == latest.Leader ? latest.Law
                : choice.IsSmooth
                    ? Autoregression.Smooth(
                        standardDeviation: 1 / double.Hypot(1 / Positive(), 1 / ParameterPriors.LargestTrend),
                        timescale: priors.ShortestTrend + Positive()
                    )
                : Process(orders.ForLag(leader.Lag))
            );
            return latest.Law!;
        }

        for (int k = 0; k < terms.Length; k++)
        {
            var choice = Structure.Terms[k];
            terms[k] = new Term(
                choice.Feature,
                Mean: 0,
                MeanVariance: choice.HasMean ? priors.MeanVariance(choice) : 0,
                RecordingVariance: choice.HasMean && priors.VariesByRecording(choice.Feature)
                    ? recordingScale * recordingScale
                    : 0,
                Drift: choice.Drifts ? DriftOf(choice) : null
            );
        }

        var volatility = Structure.Volatile ? Process(orders.Volatility) : null;
        var shape = new NoiseComponent[Structure.NoiseComponents];
        shape[0] = Noise.Gaussian[0];
        for (int k = 1; k < shape.Length; k++)
        {
            shape[k] = new NoiseComponent(Weight: Positive(), Mean: values[at++], Variance: Positive());
        }

        return new Mechanism(effect, terms, new Noise(logVariance, volatility, Standardise(shape), data.Roundings[effect]));
    }

    private static IEnumerable<Parameter> PartialCorrelations(Feature? feature, int order) =>
        Enumerable
            .Range(2, order - 1)
            .Select(lag => new Parameter(Role.PartialCorrelation, ParameterPriors.PartialCorrelation, feature, lag));

    private static NoiseComponent[] Standardise(NoiseComponent[] shape)
    {
        double total = 0,
            first = 0,
            second = 0;
        foreach (var c in shape)
        {
            total += c.Weight;
            first += c.Weight * c.Mean;
            second += c.Weight * (c.Variance + (c.Mean * c.Mean));
        }

        double mean = first / total,
            variance = (second / total) - (mean * mean);
        return Array.ConvertAll(shape, c => new NoiseComponent(
            c.Weight / total,
            (c.Mean - mean) / Math.Sqrt(variance),
            c.Variance / variance
        ));
    }
}
