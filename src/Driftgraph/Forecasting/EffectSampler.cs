using System.Numerics.Tensors;
using Driftgraph.Fitted;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Forecasting;

/// <summary>Impulse responses under draws of the graph's coefficients at one row. Arrays run over draws.</summary>
internal sealed class EffectSampler
{
    private const long MostResponses = 2_000_000;

    // Keeps an explosive draw finite over any horizon.
    private const double Bound = 1e30;

    private readonly FittedModel model;
    private readonly LocalSlopes slopes;
    private readonly int row;
    private readonly EffectOptions options;
    private readonly int[] order;
    private readonly double[][][] coefficients;
    private readonly FittedRecording recording;

    private EffectSampler(FittedModel model, FittedRecording recording, int row, EffectOptions options)
    {
        (this.model, this.row, this.options, order) = (model, row, options, model.CausalOrder()!);
        (this.recording, slopes) = (recording, new LocalSlopes(recording));
        coefficients =
        [
            .. recording.Paths.Select(
                (paths, v) => DrawCoefficients(paths, row, new RandomStream(options.Seed, RandomPurpose.Effects, v))
            ),
        ];
        foreach (var (effect, terms, _) in model.Mechanisms.Select(own => own[0]))
        {
            // From here on, a coefficient is the slope on each single row that its feature reads.
            foreach (var (feature, draws) in terms.Select(term => term.Feature).Zip(coefficients[effect]))
            {
                TensorPrimitives.Multiply(draws, slopes.Factor(effect, feature, row) / Math.Max(feature.Width, 1), draws);
            }
        }
    }

    private int Draws => options.Draws;

    public static Effects Run(FittedModel model, CausalGraph graph, EffectOptions options, CancellationToken cancellation)
    {
        Require.InRange("The horizon", options.Horizon, 0, ForecastOptions.LongestHorizon);
        var recording = model.Recordings[model.RecordingIndex(options.Recording)];
        int row = options.At is null ? recording.Time.Count - 1 : recording.Time.RowOf(options.At);
        int[] tableOrder = [.. graph.Variables.Select(variable => model.IndexOf(variable.Name))];
        int[] causes = options.Cause is null ? tableOrder : [model.VariableIndex(graph, options.Cause, "--cause")];
        Require.That(
            (long)causes.Length * tableOrder.Length * options.Horizon <= MostResponses,
            "That is too many responses. Choose one cause with --cause, or a shorter horizon."
        );

        double reach = Estimate.Reach(options.Level);
        var sampler = new EffectSampler(model, recording, row, options);
        var workers = Workers.Of(options.Threads, cancellation);
        int[] shocks = [.. tableOrder.Union(Enumerable.Range(0, model.Names.Length))];
        var edges = graph.Edges.Select(estimate => estimate.Edge).Where(edge => causes.Contains(model.IndexOf(edge.Cause)));
        return new Effects(
            recording.Time.Label(row),
            [.. edges.Select(edge => new DirectEffect(edge, new CoefficientPath(model, recording, edge, reach)[row]))],
            [.. workers.Map(causes.Length, k => sampler.Respond(causes[k], tableOrder)).SelectMany(own => own)],
            () => sampler.Shares(options.Cause is null ? shocks : causes, tableOrder, workers),
            [.. new Intervention(model, causes).Doubts(graph)]
        );
    }

    /// <summary>By term, then draw. Draws come in opposite pairs, which makes their mean exact.</summary>
    private double[][] DrawCoefficients(MechanismPaths paths, int row, RandomStream random)
    {
        var root = paths.Correlation.Factor();
        double[][] normals = [.. Enumerable.Range(0, Draws / 2).Select(_ => root.Draw(random))];
        return
        [
            .. paths.Coefficients.Select(
                (band, k) =>
                    normals
                        .SelectMany(z =>
                            new[]
                            {
                                band.Means[row] + (band.Deviations[row] * z[k]),
                                band.Means[row] - (band.Deviations[row] * z[k]),
                            }
                        )
                        .ToArray()
            ),
        ];
    }

    /// <summary>Each response to a shock of one unit that some path has carried, step by step.</summary>
    private IEnumerable<(int Step, int Effect, double[] Response)> Follow(int cause)
    {
        // The last rows' responses by variable, newest first; null where no path has arrived.
        var recent = new List<double[]?[]>();
        for (int step = 0, memory = model.Memory; step <= options.Horizon; step++)
        {
            recent = [new double[]?[order.Length], .. recent.Take(memory)];
            foreach (int effect in order)
            {
                recent[0][effect] = step == 0 && effect == cause ? [.. Enumerable.Repeat(1.0, Draws)] : Propagate(effect, recent);
                if (recent[0][effect] is { } response)
                {
                    yield return (step, effect, response);
                }
            }
        }
    }

    /// <summary>By effect, the variance that a cause's shocks add to its forecast error; null where they do not reach.</summary>
    private double[]?[] Variances(int cause)
    {
        var (paths, random) = (recording.Paths[cause], new RandomStream(options.Seed, RandomPurpose.Effects, -1 - cause));
        double scale = Math.Pow(paths.MarginalEffects?[row] ?? 1, 2);
        double[] shock =
        [
            .. Enumerable
                .Range(0, Draws)
                .Select(_ =>
                    scale * Math.Exp(paths.LogVariance.Means[row] + (paths.LogVariance.Deviations[row] * random.NextNormal()))
                ),
        ];
        var variances = new double[]?[order.Length];
        foreach (var (_, effect, response) in Follow(cause))
        {
            double[] sum = variances[effect] ??= new double[Draws];
            for (int draw = 0; draw < Draws; draw++)
            {
                sum[draw] += response[draw] * response[draw] * shock[draw];
            }
        }

        return variances;
    }

    /// <summary>The totals take a pass of their own, since every pair's draws would not fit in memory.</summary>
    private VarianceShare[] Shares(int[] causes, int[] tableOrder, Workers workers)
    {
        const int Batch = 16;
        double[][] totals = Array.ConvertAll(order, _ => new double[Draws]);
        foreach (var variances in order.Chunk(Batch).SelectMany(batch => workers.Map(batch.Length, k => Variances(batch[k]))))
        {
            Array.ForEach(tableOrder, effect =>
                Vectors.AddScaled(totals[effect].AsSpan(0, variances[effect]?.Length ?? 0), variances[effect], 1)
            );
        }

        VarianceShare[] Of(int cause, double[]?[] variances) =>
            [
                .. from effect in tableOrder
                where variances[effect] is not null
                let shares = variances[effect]!.Zip(totals[effect], (part, total) => total > 0 ? part / total : 0).ToArray()
                select new VarianceShare(
                    model.Names[cause],
                    model.Names[effect],
                    Estimate.Of(shares, options.Level) with
                    {
                        Mean = shares.Average(),
                    }
                ),
            ];
        return [.. workers.Map(causes.Length, k => Of(causes[k], Variances(causes[k]))).SelectMany(own => own)];
    }

    private ImpulseResponse[] Respond(int cause, int[] tableOrder)
    {
        var totals = new double[]?[order.Length];
        var steps = Array.ConvertAll(order, _ => new Estimate[options.Horizon + 1]);
        foreach (var (step, effect, response) in Follow(cause))
        {
            steps[effect][step] = Summarise(response, cause, effect);
            Vectors.AddScaled(totals[effect] ??= new double[Draws], response, 1);
        }

        return
        [
            .. tableOrder
                .Where(effect => totals[effect] is not null)
                .Select(effect => new ImpulseResponse(
                    model.Names[cause],
                    model.Names[effect],
                    steps[effect],
                    Summarise(totals[effect]!, cause, effect)
                )),
        ];
    }

    private double[]? Propagate(int effect, List<double[]?[]> recent)
    {
        double[]? response = null;
        foreach (var (k, (feature, _, _, _, _)) in model.Mechanisms[effect][0].Terms.Index())
        {
            for (int lag = feature.Lag; lag < Math.Min(feature.Lag + feature.Width, recent.Count); lag++)
            {
                if (recent[lag][feature.Variable] is { } input)
                {
                    response ??= new double[Draws];
                    TensorPrimitives.MultiplyAdd(coefficients[effect][k], input, response, response);
                    TensorPrimitives.Clamp<double>(response, -Bound, Bound, response);
                }
            }
        }

        return response;
    }

    private Estimate Summarise(double[] standardised, int cause, int effect)
    {
        double units = slopes.RawPerUnit(effect, row) / slopes.RawPerUnit(cause, row);
        return Estimate.Of(Array.ConvertAll(standardised, value => value * units), options.Level);
    }
}
