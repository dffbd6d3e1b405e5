using Driftgraph.Numerics;

namespace Driftgraph.Explaining;

/// <summary>
/// The historical decomposition of a period, in one draw. Each variable's departure from its expected path is a sum of its own pushes
/// and of its causes' departures. A scale, a bend or a bound is replaced by its chord between the expected and the actual value, so
/// that this holds exactly, and for a linear model it is the textbook's.
/// </summary>
internal sealed class Decomposition
{
    // In standard deviations: where an expected path that explodes is held, and a distance too short for a chord.
    private const double Bound = 1000,
        Negligible = 1e-6;

    private readonly Period period;
    private readonly double[][] series,
        expected;

    // By variable: the gain on each row that each causal term reads, in each row.
    private readonly (int Cause, int Lag, int LastLag, double[] Gains)[][] inputs;
    private readonly Dictionary<Source, double[]> pushes = [];

    // By row, the target's own units for one standardised unit of departure.
    private readonly double[] units;

    // By variable and row, the derivative of the target's mean by a push there.
    private readonly double[][] influences;

    /// <param name="period">The period.</param>
    /// <param name="series">Each variable's completed values.</param>
    /// <param name="courses">By variable, the course of its mechanism.</param>
    /// <param name="deviations">By variable, the standard deviation expected of its noise.</param>
    /// <param name="weights">Each row's weight in the target's mean.</param>
    public Decomposition(Period period, double[][] series, Course[] courses, double[] deviations, double[] weights)
    {
        (this.period, this.series) = (period, series);
        expected = Array.ConvertAll(series, own => (double[])[.. own]);
        inputs = new (int, int, int, double[])[series.Length][];
        foreach (int v in period.Order)
        {
            inputs[v] =
            [
                .. period
                    .MechanismOf(v)
                    .CausalTerms.Select(term => (term.Feature.Variable, term.Feature.Lag, term.Feature.LastLag, ByRow())),
            ];
            foreach (var source in courses[v].Pushes.Keys.Prepend(new Source(v, PartKind.Shock)))
            {
                pushes[source] = ByRow();
            }
        }

        for (int row = 0; row < period.Rows; row++)
        {
            Array.ForEach(period.Order, v => Split(v, row, courses[v], deviations[v]));
        }

        var target = period.UnitsOf(period.Target);
        (Actual, Expected) = (InOwnUnits(series), InOwnUnits(expected));
        units =
        [
            .. series[period.Target]
                [period.Memory..]
                .Zip(expected[period.Target][period.Memory..], (was, foreseen) =>
                    Math.Abs(was - foreseen) > Negligible
                        ? (target.Unrounded(was) - target.Unrounded(foreseen)) / (was - foreseen)
                        : target.RawPerUnit(was)
                ),
        ];
        influences = Influences(weights);
    }

    /// <summary>The target's path, in its own units.</summary>
    public double[] Actual { get; }

    public double[] Expected { get; }

    public bool HasExploded { get; private set; }

    public IEnumerable<Source> Sources => pushes.Keys;

    /// <summary>What a source added to the target's mean.</summary>
    public double Size(Source source) => Vectors.Dot(pushes[source], influences[source.Variable]);

    /// <summary>What it added in each row, and how much of its size passed along each link.</summary>
    public (double[] Path, Dictionary<(int Cause, int Effect), double> Flows) Follow(Source source)
    {
        var (departures, flows) = (Array.ConvertAll(series, _ => ByRow()), new Dictionary<(int, int), double>());
        var passed = Array.ConvertAll(inputs, own => new double[own?.Length ?? 0]);
        pushes[source].CopyTo(departures[source.Variable], 0);
        for (int row = 0; row < period.Rows; row++)
        {
            foreach (int v in period.Order)
            {
                for (int k = 0; k < inputs[v].Length; k++)
                {
                    var (cause, lag, lastLag, gains) = inputs[v][k];
                    double input = gains[row] * Vectors.Sum(Read(departures[cause], row, lag, lastLag));
                    departures[v][row] += input;
                    passed[v][k] += input * influences[v][row];
                }
            }
        }

        foreach (int v in period.Order)
        {
            foreach (var (input, flow) in inputs[v].Zip(passed[v]))
            {
                flows[(input.Cause, v)] = flows.GetValueOrDefault((input.Cause, v)) + flow;
            }
        }

        return ([.. departures[period.Target].Zip(units, (departure, unit) => departure * unit)], flows);
    }

    /// <summary>The rows of the period that a term reads.</summary>
    private static Span<double> Read(double[] values, int row, int lag, int lastLag) =>
        values.AsSpan(Math.Max(0, row - lastLag)..Math.Max(0, row - lag + 1));

    private double[] ByRow() => new double[period.Rows];

    private double[] InOwnUnits(double[][] values) =>
        Array.ConvertAll(values[period.Target][period.Memory..], period.UnitsOf(period.Target).Unrounded);

    /// <summary>Finds a cell's expected value and its gains. Its shock is whatever of its departure is then left.</summary>
    private void Split(int variable, int row, Course course, double deviation)
    {
        var (terms, reading, at) = (period.MechanismOf(variable).Terms, period.UnitsOf(variable), period.Memory + row);
        double foreseen = 0,
            moved = course.Pushes.Values.Sum(own => own[row]);
        for (int k = 0, input = 0; k < terms.Length; k++)
        {
            var feature = terms[k].Feature;
            double value = period.Foreseen(feature, expected, row);
            foreseen += course.Foreseen[k][row] * value;
            if (feature.HasCause)
            {
                // Only a feature of a single row bends.
                double rise = period.Value(feature, series, row) - value,
                    run = feature.IsLinear
                        ? rise
                        : series[feature.Variable][at - feature.Lag] - expected[feature.Variable][at - feature.Lag];
                moved += course.Foreseen[k][row] * rise;
                inputs[variable][input++].Gains[row] =
                    course.Foreseen[k][row]
                    * (
                        feature.IsLinear ? 1.0 / feature.Width
                        : run == 0 ? 0
                        : rise / run
                    );
            }
        }

        HasExploded |= Math.Abs(foreseen) > Bound;
        foreseen = Math.Clamp(foreseen, -Bound, Bound);
        double? imposed = period.Imposed(variable, row);
        double recorded = expected[variable][at] = imposed ?? reading.MeanRecorded(foreseen, deviation),
            chord = imposed is not null ? 0
            : !reading.Reading.Saturates ? 1
            : Math.Abs(moved) > Negligible ? (reading.MeanRecorded(foreseen + moved, deviation) - recorded) / moved
            : reading.MarginalEffect(foreseen, deviation);
        Array.ForEach(inputs[variable], input => input.Gains[row] *= chord);
        foreach (var (source, own) in course.Pushes)
        {
            pushes[source][row] = chord * own[row];
        }

        pushes[new Source(variable, PartKind.Shock)][row] = series[variable][at] - recorded - (chord * moved);
    }

    /// <summary>One pass backwards serves every source.</summary>
    private double[][] Influences(double[] weights)
    {
        const double Finite = 1e30;
        double[][] result = Array.ConvertAll(series, _ => ByRow());
        result[period.Target] = [.. weights.Zip(units, (weight, unit) => weight * unit)];
        for (int row = period.Rows - 1; row >= 0; row--)
        {
            for (int place = period.Order.Length - 1; place >= 0; place--)
            {
                int v = period.Order[place];
                foreach (var (cause, lag, lastLag, gains) in inputs[v])
                {
                    foreach (ref double earlier in Read(result[cause], row, lag, lastLag))
                    {
                        earlier = Math.Clamp(earlier + (gains[row] * result[v][row]), -Finite, Finite);
                    }
                }
            }
        }

        return result;
    }
}
