using Driftgraph.Data;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Fitted;

/// <summary>Runs the filters on from a model's saved state. The parameters stay, and no earlier row is filtered again.</summary>
internal static class ModelUpdate
{
    // In standard deviations.
    private const double Surprising = 12;

    /// <summary>Reasons to doubt that rows are what their user thinks they are.</summary>
    public static IEnumerable<string> Warnings(FittedModel model, int index, SeriesTable rows)
    {
        var state = model.Recordings[index].State;
        double[][] values = Standardise(model, state, rows);
        int skipped = Enumerable.Range(0, rows.Rows).TakeWhile(row => values.All(series => double.IsNaN(series[row]))).Count();
        if (skipped > 0)
        {
            yield return $"No values were given from {rows.Recordings[0].Time.Label(0)} to {rows.Recordings[0].Time.Label(skipped - 1)}, so that is a gap.";
        }

        // A single step of a rare event is many standard deviations.
        bool IsFar(double value, VariableState variable) =>
            Math.Abs(value - variable.Recent[0].Value) > Surprising * Math.Max(1, variable.Units.Jump / variable.Units.Deviation);
        string[] far = [.. model.Names.Where((_, v) => values[v].Any(value => IsFar(value, state[v])))];
        if (far.Length > 0)
        {
            yield return $"New values of {NameLookup.List(far)} lie over {Surprising} standard deviations from the last. Check their units.";
        }

        string[] unforeseen =
        [
            .. model.Names.Where(
                (name, v) => !model.IsLatent(v) && !Array.TrueForAll(rows.Column(name).ToArray(), state[v].Units.Reading.Allows)
            ),
        ];
        if (unforeseen.Length > 0)
        {
            yield return $"New values of {NameLookup.List(unforeseen)} lie beyond a bound that the model took from its data, "
                + "and that its forecasts keep. Fit again.";
        }

        // Discrete values repeat by chance.
        if (
            state.Any(variable => variable.Units.Reading.IsExact)
            && values
                .Index()
                .All(series => model.IsLatent(series.Index) || series.Item[^1] == state[series.Index].Recent[0].Value)
        )
        {
            yield return "The last new row equals the model's last row. Check that these rows were not taken in before.";
        }
    }

    /// <param name="model">The model.</param>
    /// <param name="index">The recording to continue.</param>
    /// <param name="rows">Rows that follow it directly, with a column for each of the model's variables.</param>
    public static FittedModel Append(FittedModel model, int index, SeriesTable rows)
    {
        var recording = model.Recordings[index];
        var time = recording.Time.Append(rows.Recordings[0].Time, out _);
        double[][] values = Standardise(model, recording.State, rows);

        // An inferred series is inferred a row at a time, so that it cannot matter how the rows are split among updates.
        for (int done = 0, count = model.HasLatent ? 1 : rows.Rows; done < rows.Rows; done += count)
        {
            double[][] part = Array.ConvertAll(values, series => series[done..(done + count)]);
            recording = Extend(model, recording, time.Slice(0, recording.Time.Count + count), part);
        }

        var recordings = model.Recordings.ToArray();
        recordings[index] = recording;
        return model with
        {
            Recordings = recordings,
            Transforms = rows.Transforms.Count > 0 ? [.. rows.Transforms] : model.Transforms,
        };
    }

    private static FittedRecording Extend(FittedModel model, FittedRecording recording, TimeAxis time, double[][] values)
    {
        int memory = model.Memory;
        var window = model.HasLatent
            ? new GaussianWindow(model, recording, new Conditions(values.Index().ToDictionary(), []), wholeRows: 1)
            : null;

        // Oldest first: the remembered rows, then the new ones.
        GapFiller[][] fillers =
        [
            .. recording.State.Select(
                (state, v) => model.IsLatent(v) ? Infer(state.Recent, v, window!) : Continue(state.Recent, values[v])
            ),
        ];
        double[] clock = time.Clocks(recording.Time.Count, values[0].Length);
        FeatureColumn Column(Feature feature) => FeatureColumn.Of(feature, fillers, clock);

        var (paths, states) = (new MechanismPaths[values.Length], new VariableState[values.Length]);
        foreach (var (v, state) in recording.State.Index())
        {
            // A coarser column's mechanism learns only from the rows that a figure has just pinned down.
            double[] response = model.IsLatent(v) && !double.IsNaN(values[v][0]) ? [fillers[v][^1].Value] : values[v];
            var cells = Array.ConvertAll(response, state.Units.Cell);
            var runs = model
                .Mechanisms[v]
                .Select((mechanism, h) => Filter(mechanism, state.Beliefs[h], new Design(mechanism, response, Column, cells)))
                .ToArray();
            double[] weights = [.. runs.Select((run, h) => state.LogWeights[h] + (run.LogLikelihood / Hypothesis.Temperature))];
            Require.That(
                runs.All(run => double.IsFinite(run.LogLikelihood) && run.Filtered.Append(run.End).All(IsSound)),
                $"The model of '{model.Names[v]}' cannot take in these rows: it is damaged, or they are unlike any it has seen. Fit again."
            );
            var (graph, later) = (model.Mechanisms[v][0], Follow(recording.Paths[v], model.Mechanisms[v][0], runs[0].Filtered));
            paths[v] = recording
                .Paths[v]
                .Then(
                    later with
                    {
                        Values = [.. fillers[v][memory..].Select(row => (float)row.Value)],
                        Latent = model.IsLatent(v) ? new([(float)fillers[v][^1].Value], [(float)fillers[v][^1].Doubt]) : null,
                        MarginalEffects = state.Units.Reading.Saturates
                            ? later.MarginalEffectsOf(graph, Column, _ => state.Units)
                            : null,
                    }
                );
            states[v] = new VariableState(
                state.Units,
                [.. fillers[v][^memory..].Reverse()],
                [.. runs.Select(run => run.End)],
                [.. weights.Select(weight => weight - weights.Max())]
            )
            {
                Timetable = state.Timetable.After(values[v], clock),
                History = [.. state.History.Concat(values[v]).TakeLast(VariableState.MostHistory)],
                Members = state.Members,
            };
        }

        return new FittedRecording(recording.Name, time, paths, states);
    }

    /// <summary>By variable. A hidden cause has no column, so all its rows are missing.</summary>
    private static double[][] Standardise(FittedModel model, VariableState[] state, SeriesTable rows) =>
        [
            .. model.Names.Select(
                (name, v) =>
                    model.IsHidden(v) ? [.. Enumerable.Repeat(double.NaN, rows.Rows)] : Standardise(rows, name, state[v].Units)
            ),
        ];

    private static double[] Standardise(SeriesTable rows, string name, Units units)
    {
        double[] raw = rows.Column(NameLookup.IndexOf(rows.Names, name, "The new rows")).ToArray(),
            values = Array.ConvertAll(raw, units.Standardise);
        return Array.FindIndex(values, value => Math.Abs(value) > Scaling.Implausible) is >= 0 and var row
            ? throw new InputException(
                FormattableString.Invariant(
                    $"Column '{name}' is {raw[row]:G6} at {rows.Recordings[0].Time.Label(row)}, over {Scaling.Implausible:N0} standard deviations from its past. "
                ) + "Check its units, or mark it with --missing."
            )
            : values;
    }

    private static bool IsSound(FilterState state) =>
        state.Coefficients.Mean.Concat(state.Coefficients.Covariance.Packed).All(value => Math.Abs(value) < 1e15)
        && state.Volatility.Mean.Concat(state.Volatility.Covariance.Packed).All(value => Math.Abs(value) < 1e3);

    /// <summary>The new row revises what was inferred of those before it, and a figure does so for its whole period.</summary>
    private static GapFiller[] Infer(GapFiller[] recent, int variable, GaussianWindow window) =>
        [.. recent.Reverse().Append(recent[0]).Select((before, at) => window.StandIn(variable, at - recent.Length, before))];

    private static GapFiller[] Continue(GapFiller[] recent, double[] series)
    {
        var latest = recent[0];
        return [.. recent.Reverse(), .. series.Select(value => latest = latest.Next(value))];
    }

    private static (FilterState[] Filtered, FilterState End, double LogLikelihood) Filter(
        Mechanism mechanism,
        FilterState start,
        Design design
    )
    {
        var filter = new MechanismFilter<Lanes1>(mechanism) { State = start };
        var filtered = new FilterState[design.Rows];
        double logLikelihood = 0;
        for (int row = 0; row < design.Rows; row++)
        {
            logLikelihood += filter.Step(design, row, out filtered[row]).Value;
        }

        return (filtered, filter.State, logLikelihood);
    }

    /// <summary>A new row's bands rest on the rows up to it. Earlier bands are not revised.</summary>
    private static MechanismPaths Follow(MechanismPaths paths, Mechanism mechanism, FilterState[] filtered)
    {
        Band BandOf(Func<FilterState, (double Mean, double Variance)> moments) =>
            new(
                [.. filtered.Select(state => (float)moments(state).Mean)],
                [.. filtered.Select(state => (float)Math.Sqrt(moments(state).Variance))]
            );

        var space = StateSpace.OfCoefficients(mechanism);
        Band Coefficient(int term)
        {
            double[] loadings = new double[space.Size];
            space.Blocks.FindAll(block => block.Term == term).ForEach(block => loadings[block.Start] = 1);
            return BandOf(state => state.Coefficients.Project(loadings));
        }

        double constant = mechanism.Noise.Volatility is null ? Math.Pow(paths.LogVariance.Deviations[^1], 2) : 0;
        var logVariance = BandOf(state =>
            (mechanism.Noise.LogVariance + state.Volatility.First.Mean, constant + state.Volatility.First.Variance)
        );
        return new MechanismPaths([.. mechanism.Terms.Select((_, term) => Coefficient(term))], logVariance, paths.Correlation);
    }
}
