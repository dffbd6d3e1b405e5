using System.Runtime.CompilerServices;
using Driftgraph.Filtering;
using Driftgraph.Fitted;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Forecasting.Pooling;

/// <summary>
/// What the graph would have forecast from each origin in a recording's history: its mechanisms iterated without noise, at the
/// coefficients that their filters had learnt by then.
/// </summary>
internal sealed class GraphReplay
{
    // In standard deviations from the last value. A path that explodes is held there.
    private const double Bound = 10;

    private readonly int[] order;
    private readonly double[] clock;
    private readonly Course[] courses;
    private readonly int memory,
        hindsight,
        fewestKnown;

    /// <param name="model">The model.</param>
    /// <param name="recording">The recording.</param>
    /// <param name="fewestKnown">The rows of history known at the first origin.</param>
    /// <param name="workers">The means of computing.</param>
    public GraphReplay(FittedModel model, FittedRecording recording, int fewestKnown, Workers workers)
    {
        int rows = recording.HistoryRows;
        int[] depths = model.Depths();
        (order, memory, this.fewestKnown) = (model.CausalOrder()!, model.Memory, fewestKnown);
        clock = recording.Time.Clocks(recording.Time.Count - rows, rows);
        GapFiller[][] fillers = [.. model.Names.Select((_, v) => recording.Past(v, memory + rows))];
        courses = workers.Map(order.Length, v =>
        {
            var (mechanism, state) = (model.Mechanisms[v][0], recording.State[v]);
            double[] values = Trace.Of(fillers[v]).Values;
            var design = Design.After(mechanism, fillers, model.IsLatent(v) ? values[memory..] : state.History, clock, state.Units);
            return new Course(mechanism, state.Units, values, design, Learn(mechanism, design))
            {
                Hindsight = !model.IsLatent(v) ? 0 : model.AggregationOf(v)?.RowsNear(recording.Time) ?? depths[v],
            };
        });
        hindsight = courses.Max(course => course.Hindsight);
    }

    /// <summary>By variable, the rows of history after the first <paramref name="known"/>, in its own units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[]?[] Forecast(int known, int steps)
    {
        int back = Math.Min(hindsight, known);
        double[][] paths = Array.ConvertAll(courses, course => course.Values[(known - back)..(memory + known + steps)]),
            states = Array.ConvertAll(courses, course => (double[])[.. course.States[known - fewestKnown]]);
        for (int step = -back; step < steps; step++)
        {
            foreach (int v in order)
            {
                if (step >= -courses[v].Hindsight)
                {
                    int at = memory + back + step;
                    double last = paths[v][memory + back - 1],
                        expected = courses[v].Expect(states[v], paths, at, known + step, clock[known + step]);
                    paths[v][at] = courses[v].Units.Record(Math.Clamp(expected, last - Bound, last + Bound));
                }

                if (step >= 0)
                {
                    courses[v].Space.Advance(states[v]);
                }
            }
        }

        return [.. paths.Select((path, v) => Array.ConvertAll(path[^steps..], courses[v].Units.Restore))];
    }

    private double[][] Learn(Mechanism mechanism, Design design)
    {
        var (filter, states) = (new MechanismFilter<Lanes1>(mechanism), new List<double[]>());
        for (int row = 0; row < design.Rows; row++)
        {
            filter.Step(design, row);
            if (row + 1 >= fewestKnown)
            {
                states.Add(filter.State.Coefficients.Mean);
            }
        }

        return [.. states];
    }

    /// <summary>A variable's values from before its history on, and its expected state at each origin.</summary>
    private sealed record Course(Mechanism Mechanism, Units Units, double[] Values, Design Design, double[][] States)
    {
        public StateSpace Space { get; } = StateSpace.OfCoefficients(Mechanism);

        /// <summary>The rows of an inferred series, before an origin, that rest on rows after it. They are forecast too.</summary>
        public int Hindsight { get; init; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Expect(double[] state, double[][] paths, int at, int row, double clock)
        {
            double sum = 0;
            foreach (var block in Space.Blocks)
            {
                var feature = Mechanism.Terms[block.Term].Feature;
                sum +=
                    state[block.Start]
                    * (
                        feature.HasCause
                            ? feature.Value(paths[feature.Variable].AsSpan(at - feature.LastLag, feature.Width), clock)
                            : Design.Loadings(row)[block.Start]
                    );
            }

            return sum;
        }
    }
}
