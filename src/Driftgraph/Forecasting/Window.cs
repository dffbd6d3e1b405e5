using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Fitted;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Forecasting;

/// <summary>
/// The standardised values of the row being forecast and of the rows before it, with the doubts of any that are missing.
/// </summary>
internal sealed class Window
{
    private readonly VariableState[] state;

    // Each variable has a run of values, oldest first, as long as its longest lag needs. This is where each run ends.
    private readonly int[] ends;
    private readonly double[] values;
    private readonly double[]? doubts;
    private readonly Interval[] underlying;

    public Window(FittedModel model, VariableState[] state, double clock)
    {
        int[] depths = model.Depths();
        var past = Trace.Of([.. state.SelectMany((variable, v) => variable.Recent[..depths[v]].Reverse().Append(default))]);
        int end = -1;
        (this.state, ends, underlying, Clock) = (
            state,
            Array.ConvertAll(depths, depth => end += depth + 1),
            new Interval[state.Length],
            clock
        );
        (values, doubts) = (
            past.Values,
            state.Any(variable => variable.Recent.Any(row => row.Variance > 0)) ? past.Doubts : null
        );
    }

    private Window(Window other, double[]? doubts) =>
        (state, ends, values, this.doubts, underlying, Clock) = (
            other.state,
            other.ends,
            [.. other.values],
            doubts,
            [.. other.underlying],
            other.Clock
        );

    /// <summary>The <see cref="TimeAxis.Clock"/> of the row being forecast.</summary>
    public double Clock { get; private set; }

    /// <summary>A variable's recorded value in the row being forecast.</summary>
    public double this[int variable] => values[ends[variable]];

    public double this[Feature feature] => feature.Value(Read(feature, values), Clock);

    /// <summary>What is known of the value behind a variable's recorded one.</summary>
    public Interval Underlying(int variable) => underlying[variable];

    /// <summary>Sets a recorded value.</summary>
    public void Observe(int variable, double value) =>
        (values[ends[variable]], underlying[variable]) = (value, state[variable].Units.Cell(value));

    /// <summary>Sets an underlying value, and with it the recorded one, unless a timetable fixes that.</summary>
    public void Suppose(int variable, double value)
    {
        values[ends[variable]] = state[variable].Timetable.At(Clock) ?? state[variable].Units.Record(value);
        underlying[variable] = new Interval(value, value);
    }

    /// <summary>The <see cref="DesignRow.Doubts"/> of a mechanism's states in the row being forecast.</summary>
    public Doubt[] Doubts(Mechanism mechanism, StateSpace space) => doubts is null ? [] : DoubtsByCause(mechanism, space, doubts);

    public Window Copy() => new(this, doubts);

    /// <summary>A copy without doubts, in which each past cell has the underlying value that is drawn for it, if any.</summary>
    public Window Resolved(Func<int, int, double?> drawn)
    {
        var resolved = new Window(this, null);
        for (int variable = 0, start = 0; doubts is not null && variable < ends.Length; start = ends[variable++] + 1)
        {
            for (int at = start; at < ends[variable]; at++)
            {
                resolved.values[at] = drawn(variable, at - ends[variable]) is { } value
                    ? state[variable].Units.Record(value)
                    : values[at];
            }
        }

        return resolved;
    }

    /// <summary>The row being forecast becomes the latest past one.</summary>
    public void MoveOn(double clock)
    {
        for (int variable = 0, start = 0; variable < ends.Length; start = ends[variable++] + 1)
        {
            Array.Copy(values, start + 1, values, start, ends[variable] - start);
        }

        Clock = clock;
    }

    private Doubt[] DoubtsByCause(Mechanism mechanism, StateSpace space, double[] all)
    {
        var byCause = new List<Doubt>();
        foreach (var block in space.Blocks)
        {
            var feature = mechanism.Terms[block.Term].Feature;
            if (Vectors.Sum(Read(feature, all)) is > 0 and var doubt)
            {
                int missing = feature.Width - Read(feature, all).Count(0.0);
                doubt *= GapFiller.Coherence(state[feature.Variable].Recent[0].Persistence, missing);
                byCause.Add(
                    new Doubt(feature.Variable, block.Start, feature.Slope(Read(feature, values)) * doubt / feature.Width)
                );
            }
        }

        return [.. byCause];
    }

    private ReadOnlySpan<double> Read(Feature feature, double[] runs) =>
        feature.HasCause ? runs.AsSpan(ends[feature.Variable] - feature.LastLag, feature.Width) : [];
}
