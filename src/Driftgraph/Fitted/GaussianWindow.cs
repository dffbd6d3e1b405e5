using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Fitted;

/// <summary>
/// The joint posterior of all that is unknown in a recording's last rows and in those ahead: missing values, hidden causes, the
/// months under a quarterly figure, and futures of which a part is given. Every cell has its mechanism's equation, made straight
/// about the cells' expected values, so the result is exact for a linear Gaussian graph with known coefficients.
/// Row zero is the next, and those before it are negative. Values are standardised.
/// </summary>
internal sealed class GaussianWindow
{
    // An inferred series is inferred afresh over so many rows, by when it has forgotten the value that it started from.
    private const int LatentRows = 24;

    private const int MostPastRows = 200,
        MostPastUnknowns = 1000;
    private const long MostEntries = 1_000_000;

    // A figure is exact. This is its variance for the sake of the arithmetic.
    private const double FigureVariance = 1e-8;

    // In standard deviations from the last value. An expected path that explodes is held there.
    private const double Bound = 100;

    private readonly FittedModel model;
    private readonly FittedRecording recording;
    private readonly Conditions conditions;

    // By variable, from `offset` rows back: each cell's known or expected value, and the index of each unknown.
    private readonly Trace[] traces;
    private readonly int?[][] indices;
    private readonly int offset;

    // By unknown: its expected underlying value, the slope of the recorded one on that, and its own equation.
    private readonly List<(double Expected, double Response, SparseEquation Law)> unknowns = [];

    // The equations of known cells and of figures, where they bear on an unknown.
    private readonly List<(int Variable, int Row, SparseEquation Equation)> evidence = [];
    private readonly EnvelopeCholesky precision;
    private readonly double[] shifts;

    /// <param name="model">The model.</param>
    /// <param name="recording">The recording.</param>
    /// <param name="conditions">What is fixed ahead. The window ends with the last row that has a given value.</param>
    /// <param name="wholeRows">The rows ahead in which every variable is wanted, and not just those that bear on a given one.</param>
    /// <exception cref="InputException">The conditions tie too many unknowns together.</exception>
    public GaussianWindow(FittedModel model, FittedRecording recording, Conditions conditions, int wholeRows = 0)
    {
        (this.model, this.recording, this.conditions) = (model, recording, conditions);
        (PastRows, RowsAhead) = (RowsToComplete(), Math.Max(conditions.GivenRows, wholeRows));
        offset = PastRows + model.Memory;
        traces = [.. model.Names.Select((_, v) => Trace.Of([.. recording.Past(v, offset), .. new GapFiller[RowsAhead]]))];
        indices = Array.ConvertAll(traces, trace => new int?[trace.Values.Length]);

        var (order, relevant) = (model.CausalOrder()!, model.Ancestors(conditions.Given.Keys));
        var laws = Array.ConvertAll(model.Mechanisms, own => new ExpectedMechanism(own[0], recording));
        for (int row = -PastRows; row < RowsAhead; row++)
        {
            foreach (int variable in order.Where(variable => row < wholeRows || relevant.Contains(variable)))
            {
                AddCell(variable, row, laws[variable]);
                AddFigure(variable, row);
            }

            PastUnknowns = row < 0 ? unknowns.Count : PastUnknowns;
        }

        SparseEquation[] equations = [.. unknowns.Select(unknown => unknown.Law), .. evidence.Select(known => known.Equation)];
        Require.That(
            RowsAhead <= 1 || EnvelopeCholesky.Widths(unknowns.Count, equations).Sum(width => (long)width) <= MostEntries,
            "The given values tie too many unknown ones together. "
                + (wholeRows > 1 ? "Choose a shorter period." : "Give fewer rows, or use --set for those that you control.")
        );
        precision = new EnvelopeCholesky(unknowns.Count, equations);
        double[] pull = new double[unknowns.Count];
        Array.ForEach(equations, equation => equation.Pull(pull, equation.Target));
        shifts = precision.Solve(pull);
    }

    public int PastRows { get; }

    public int RowsAhead { get; }

    public int Unknowns => unknowns.Count;

    public int PastUnknowns { get; }

    /// <summary>Whether any given value says something about an unknown.</summary>
    public bool LearnsFromAhead => evidence.Exists(known => known.Row >= 0);

    /// <summary>A cell's place among the unknowns; null if it is known or outside the window. Past rows come first.</summary>
    public int? IndexOf(int variable, int row) => row >= -PastRows && row < RowsAhead ? indices[variable][offset + row] : null;

    /// <summary>A cell's posterior mean and variance, as a stand-in like the one it had.</summary>
    public GapFiller StandIn(int variable, int row, GapFiller before) =>
        IndexOf(variable, row) is { } index
            ? before with
            {
                Value = recording.State[variable].Units.Record(unknowns[index].Expected + shifts[index]),
                Variance = Math.Pow(unknowns[index].Response, 2) * precision.Variance(index),
            }
            : before;

    /// <summary>The posterior means of the unknowns' underlying values.</summary>
    public double[] Means() => AboutTheMeans(new double[Unknowns]);

    /// <summary>A joint draw of them.</summary>
    public double[] Draw(RandomStream random) => AboutTheMeans(precision.Draw(random));

    /// <summary>
    /// Matheron's rule: a future that was simulated without regard to the given values is corrected, by the gain times its own
    /// surprise at them, into one that is drawn given them.
    /// </summary>
    /// <param name="simulated">By unknown, its underlying value in that future.</param>
    /// <param name="surprise">By variable and row, a given value less what that future would have drawn in its place.</param>
    /// <returns>By unknown, what to add to its value if it is past, and to its noise if it is ahead.</returns>
    public double[] Corrections(double[] simulated, Func<int, int, double> surprise)
    {
        double[] pull = new double[unknowns.Count],
            departures = [.. simulated];
        for (int index = 0; index < departures.Length; index++)
        {
            departures[index] -= unknowns[index].Expected;
        }

        foreach (var (variable, row, equation) in evidence)
        {
            if (row >= 0)
            {
                equation.Pull(
                    pull,
                    model.IsLatent(variable) ? equation.Target - equation.LeftSide(departures) : surprise(variable, row)
                );
            }
        }

        double[] changes = precision.Solve(pull),
            corrections = [.. changes];
        for (int index = PastUnknowns; index < changes.Length; index++)
        {
            corrections[index] = unknowns[index].Law.LeftSide(changes);
        }

        return corrections;
    }

    private double[] AboutTheMeans(double[] errors)
    {
        for (int index = 0; index < errors.Length; index++)
        {
            errors[index] += unknowns[index].Expected + shifts[index];
        }

        return errors;
    }

    /// <summary>Back to where the mechanisms' whole past was recorded, if that is near enough.</summary>
    private int RowsToComplete()
    {
        int depth = model.Depths().Append(1).Max(),
            most = Math.Min(Math.Min(recording.HistoryRows, recording.Time.Count - 1), MostPastRows),
            least = model.HasLatent
                ? LatentRows + depth + model.Aggregations.Values.Select(own => own.RowsNear(recording.Time)).Append(0).Max()
                : 0,
            rows = 0;
        for (int back = 1, cells = 0; back <= Math.Min(most, Math.Max(rows + depth, least)) && cells < MostPastUnknowns; back++)
        {
            int[] missing =
            [
                .. Enumerable.Range(0, model.Names.Length).Where(v => double.IsNaN(recording.State[v].History[^back])),
            ];
            (rows, cells) = (back <= least || !Array.TrueForAll(missing, model.IsLatent) ? back : rows, cells + missing.Length);
        }

        return rows;
    }

    /// <summary>What is recorded or given in a row: a value, a figure, or NaN.</summary>
    private double Recorded(int variable, int row) =>
        row < 0 ? recording.State[variable].History[^-row] : conditions.GivenAt(variable, row);

    private void AddCell(int variable, int row, ExpectedMechanism law)
    {
        var (state, (values, doubts)) = (recording.State[variable], traces[variable]);
        double clock = recording.Time.Clock(recording.Time.Count + row),
            known = model.IsLatent(variable) ? double.NaN : Recorded(variable, row),
            imposed = row >= 0 && conditions.HeldAt(variable, row) is var held && !double.IsNaN(held)
                ? held
                : state.Timetable.At(clock) ?? double.NaN;
        doubts[offset + row] = 0;
        if (!double.IsNaN(imposed))
        {
            values[offset + row] = double.IsNaN(known) ? imposed : known;
            return;
        }

        var (cells, slopes, mean, variance) = Linearise(variable, row, clock, law);
        if (!double.IsNaN(known))
        {
            values[offset + row] = known;
            if (cells.Length > 0)
            {
                double target = state.Units.Underlying(known, mean, variance) - mean;
                evidence.Add((variable, row, new SparseEquation(cells, slopes, target, variance)));
            }

            return;
        }

        double last = state.Recent[0].Value,
            expected = Math.Clamp(mean, last - Bound, last + Bound),
            response = state.Units.Reading.Saturates ? state.Units.MarginalEffect(expected, Math.Sqrt(variance)) : 1;
        (values[offset + row], indices[variable][offset + row]) = (state.Units.Record(expected), unknowns.Count);
        unknowns.Add((expected, response, new([.. cells, unknowns.Count], [.. slopes.Select(slope => -slope), 1], 0, variance)));
    }

    /// <summary>A cell's mean, its slopes on the unknowns, and its variance, to which stand-ins before the window add.</summary>
    private (int[] Cells, double[] Slopes, double Mean, double Variance) Linearise(
        int variable,
        int row,
        double clock,
        ExpectedMechanism law
    )
    {
        var terms = model.Mechanisms[variable][0].Terms;
        double[] coefficients = law.Coefficients(row),
            features = new double[terms.Length],
            doubts = new double[traces.Length];
        var slopes = new SortedDictionary<int, double>();
        foreach (var (k, feature) in terms.Select(term => term.Feature).Index())
        {
            int first = offset + row - feature.LastLag;
            var read = feature.HasCause ? traces[feature.Variable].Values.AsSpan(first, feature.Width) : [];
            features[k] = feature.Value(read, clock);
            for (int at = first; at < first + feature.Width; at++)
            {
                double slope = coefficients[k] * feature.Slope(read) / feature.Width;
                doubts[feature.Variable] += slope * traces[feature.Variable].Doubts[at];
                if (indices[feature.Variable][at] is { } index)
                {
                    slopes[index] = slopes.GetValueOrDefault(index) + (slope * unknowns[index].Response);
                }
            }
        }

        double variance = law.Variance(row, features) + Vectors.Dot(doubts, doubts);
        return ([.. slopes.Keys], [.. slopes.Values], Vectors.Dot(coefficients, features), Math.Max(variance, NoiseFloor.Least));
    }

    /// <summary>A figure is left out if its period began before the window.</summary>
    private void AddFigure(int variable, int row)
    {
        if (model.AggregationOf(variable) is not { } aggregation || double.IsNaN(Recorded(variable, row)))
        {
            return;
        }

        int rows = aggregation.RowsAveraged(recording.Time, recording.Time.Count + row);
        int[] cells = [.. Enumerable.Range(row - rows + 1, rows).Select(at => IndexOf(variable, at)).OfType<int>()];
        if (rows > 0 && cells.Length == rows)
        {
            double target = Recorded(variable, row) - cells.Average(cell => unknowns[cell].Expected);
            evidence.Add((variable, row, new(cells, [.. cells.Select(_ => 1.0 / rows)], target, FigureVariance)));
        }
    }
}
