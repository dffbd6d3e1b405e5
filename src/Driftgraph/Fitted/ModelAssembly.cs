using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Paths;
using Driftgraph.Readings;

namespace Driftgraph.Fitted;

/// <summary>From a discovered graph to a model: each mechanism's paths, and the state in which the data leave it.</summary>
internal static class ModelAssembly
{
    public static FittedModel Build(
        StandardisedData data,
        Hypothesis[][] hypotheses,
        FitOptions options,
        Workers workers,
        IProgress<WorkProgress>? progress
    )
    {
        int sweeps = 0;
        void AfterSweep()
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            progress?.Report(
                new WorkProgress(
                    "Sampling the paths",
                    (double)Interlocked.Increment(ref sweeps) / (PathStage.Sweeps * data.Variables)
                )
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
        );
        int memory = model.Memory;
        var paths = workers.Map(data.Variables, v =>
            variables[v].Paths with
            {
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
                                Recent(data.Fillers[v][recording.Start..recording.End], memory),
                                [.. variable.Ends.Select(ends => ends[index])],
                                [.. hypotheses[v].Select(hypothesis => hypothesis.LogWeight)]
                            )
                            {
                                Timetable = TimetableOf(data, variable.Mechanisms[0], index),
                            }
                    ),
                ]
            );
        return model with { Recordings = [.. data.Recordings.Select(Assemble)] };
    }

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
        var seasons = mechanism.Terms.Select(term => term.Feature.Season).OfType<double>();
        return Timetable.Find(
            data.Values(mechanism.Effect)[rows].ToArray(),
            data.Clock[rows],
            data.Units[index][mechanism.Effect],
            seasons.Concat(recording.Time.Frequency.Cycles.Select(cycle => cycle.Rows))
        );
    }
}
