using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Fitted.Members;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Paths;
using Driftgraph.Readings;

namespace Driftgraph.Fitted;

/// <summary>From a discovered graph to a model: each mechanism's paths, and the state in which the data leave it.</summary>
internal static class ModelAssembly
{
    /// <param name="data">The data, with one draw in the place of each series that is inferred.</param>
    /// <param name="hypotheses">For each variable, its mechanism in the graph and then its rivals.</param>
    /// <param name="options">The options of the fit.</param>
    /// <param name="workers">The means of computing.</param>
    /// <param name="progress">Hears how far the work has come.</param>
    /// <param name="latent">By variable, the posterior of each series that is inferred.</param>
    /// <param name="doubt">The probability that the mechanisms are wrong.</param>
    public static FittedModel Build(
        StandardisedData data,
        Hypothesis[][] hypotheses,
        FitOptions options,
        Workers workers,
        IProgress<WorkProgress>? progress,
        IReadOnlyDictionary<int, Band>? latent = null,
        double doubt = 0
    )
    {
        int sweeps = 0;
        void AfterSweep()
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            progress?.Report(
                new WorkProgress(Itinerary.Paths, (double)Interlocked.Increment(ref sweeps) / (PathStage.Sweeps * data.Variables))
            );
        }

        // The paper's estimator has already run SAEM on its graph.
        bool refine = options.Method == FitMethod.Search;
        var variables = workers.Map(data.Variables, effect =>
        {
            var (chosen, paths) = workers.Width.Run(
                new PathStage(data, hypotheses[effect][0].Mechanism, refine, options.Seed, AfterSweep)
            );
            Mechanism[] mechanisms = [chosen, .. hypotheses[effect].Skip(1).Select(rival => rival.Mechanism)];
            return (
                Mechanisms: mechanisms,
                Paths: paths,
                Ends: Array.ConvertAll(mechanisms, mechanism => FilterRun.Over(data, mechanism))
            );
        });

        var model = new FittedModel(
            data.Names,
            [.. variables.Select(variable => variable.Mechanisms)],
            [],
            [.. data.Table.Transforms]
        )
        {
            Aggregations = data
                .Table.Aggregations.Where(column => latent?.ContainsKey(Array.IndexOf(data.Names, column.Key)) == true)
                .ToDictionary(),
        };
        int memory = model.Memory;
        var paths = workers.Map(data.Variables, v =>
            variables[v].Paths with
            {
                Latent = latent?.GetValueOrDefault(v),
                Values = model.NeedsValues(v, data.ReadingOf(v)) ? [.. data.Fillers[v].Select(row => (float)row.Value)] : null,
                MarginalEffects = data.ReadingOf(v).Saturates
                    ? variables[v]
                        .Paths.MarginalEffectsOf(
                            model.Mechanisms[v][0],
                            feature => FeatureColumn.Of(feature, data),
                            row => data.UnitsAt(v, row)
                        )
                    : null,
            }
        );
        FittedRecording Assemble(Recording recording, int index) =>
            new(
                recording.Name,
                recording.Time,
                [.. paths.Select(own => own[recording.Start..recording.End])],
                [
                    .. variables.Select(
                        (variable, v) =>
                            new VariableState(
                                data.Units[index][v],
                                Recent(Known(data.Fillers[v], paths[v].Latent)[recording.Start..recording.End], memory),
                                [.. variable.Ends.Select(ends => ends[index])],
                                [.. hypotheses[v].Select(hypothesis => hypothesis.LogWeight)]
                            )
                            {
                                Timetable = TimetableOf(data, variable.Mechanisms[0], index),
                                History = HistoryOf(data, v, index),
                            }
                    ),
                ]
            );
        model = model with { Recordings = [.. data.Recordings.Select(Assemble)] };
        var dated = ChangeDating.Apply(model, data, workers);

        // The paper's estimator keeps the paper's paths, and forecasts as the paper does.
        return refine
            ? dated with
            {
                Recordings = Array.ConvertAll(dated.Recordings, own => WithMembers(dated, own, options, doubt, workers)),
            }
            : model with
            {
                Changes = dated.Changes,
            };
    }

    private static FittedRecording WithMembers(
        FittedModel model,
        FittedRecording recording,
        FitOptions options,
        double doubt,
        Workers workers
    ) =>
        recording with
        {
            State =
            [
                .. recording.State.Zip(MemberTuning.OfEach(model, recording, options.Seasons, workers), (state, members) =>
                    state with
                    {
                        Members = members is null ? null : members with { Doubt = doubt },
                    }
                ),
            ],
        };

    /// <summary>The table's own values, and not any that were drawn in their place.</summary>
    private static double[] HistoryOf(StandardisedData data, int variable, int index)
    {
        var recording = data.Recordings[index];
        int rows = Math.Min(recording.Rows, VariableState.MostHistory);
        return variable < data.Observed
            ? Array.ConvertAll(
                data.Table.Column(data.TableColumns[variable]).Slice(recording.End - rows, rows).ToArray(),
                data.Units[index][variable].Standardise
            )
            : [.. Enumerable.Repeat(double.NaN, rows)];
    }

    /// <summary>What is known of each row. A forecast starts from an inferred series' posterior, and not from the one draw.</summary>
    private static GapFiller[] Known(GapFiller[] rows, Band? latent) =>
        latent is null ? rows : [.. rows.Select((row, at) => latent.StandIn(at, row))];

    /// <summary>The last rows, newest first. Those before a short recording are a gap, as they are to the filter.</summary>
    private static GapFiller[] Recent(GapFiller[] rows, int count)
    {
        var recent = new GapFiller[count];
        for (int back = 0; back < count; back++)
        {
            recent[back] = back < rows.Length ? rows[^(back + 1)] : recent[back - 1].Next(double.NaN);
        }

        return recent;
    }

    private static Timetable TimetableOf(StandardisedData data, Mechanism mechanism, int index)
    {
        var recording = data.Recordings[index];
        var rows = recording.Start..recording.End;
        return Timetable.Find(
            data.Values(mechanism.Effect)[rows].ToArray(),
            data.Clock[rows],
            data.Units[index][mechanism.Effect],
            mechanism.Seasons.Concat(recording.Time.Frequency.Cycles.Select(cycle => cycle.Rows))
        );
    }
}
