using Driftgraph.Features;
using Driftgraph.Fitted;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Explaining;

/// <summary>The rows to explain, and the model as it stood before them. Rows count from the first of them, and values are standardised.</summary>
internal sealed class Period
{
    private readonly GaussianWindow window;
    private readonly double[][] known;

    /// <param name="model">The model.</param>
    /// <param name="before">Its recording up to the period.</param>
    /// <param name="seen">By variable, the period's values; NaN where there are none.</param>
    /// <param name="clock">The period's clock.</param>
    /// <param name="target">The variable to explain.</param>
    public Period(FittedModel model, FittedRecording before, double[][] seen, double[] clock, int target)
    {
        (Model, Before, Seen, Clock, Target, Memory) = (model, before, seen, clock, target, model.Memory);
        Order = [.. model.CausalOrder()!.Intersect(model.Ancestors([target]))];
        window = new GaussianWindow(model, before, new Conditions(seen.Index().ToDictionary(), []), wholeRows: Rows);
        double Timetabled(int v, int row) => double.IsNaN(seen[v][row]) ? Imposed(v, row) ?? 0 : seen[v][row];
        known =
        [
            .. seen.Select(
                (_, v) => (double[])[.. Trace.Of(before.Past(v, Memory)).Values, .. clock.Select((_, row) => Timetabled(v, row))]
            ),
        ];
    }

    public FittedModel Model { get; }

    public FittedRecording Before { get; }

    public double[][] Seen { get; }

    public double[] Clock { get; }

    public int Target { get; }

    /// <summary>The target and its ancestors, with lag-0 causes first.</summary>
    public int[] Order { get; }

    /// <summary>The rows before the period with which every series begins.</summary>
    public int Memory { get; }

    public int Rows => Clock.Length;

    public Mechanism MechanismOf(int variable) => Model.Mechanisms[variable][0];

    public Units UnitsOf(int variable) => Before.State[variable].Units;

    /// <summary>Whether a variable was recorded in at least half of the rows.</summary>
    public bool IsMostlySeen(int variable) => !Model.IsLatent(variable) && 2 * Seen[variable].Count(double.IsNaN) <= Rows;

    /// <summary>The value that a timetable fixes; null if the variable is free.</summary>
    public double? Imposed(int variable, int row) => Before.State[variable].Timetable.At(Clock[row]);

    /// <summary>Each variable's series, with what is hidden or missing drawn or, without <paramref name="random"/>, at its mean.</summary>
    public double[][] Complete(RandomStream? random)
    {
        double[] unknowns = random is null ? window.Means() : window.Draw(random);
        double At(int v, int at) =>
            window.IndexOf(v, at - Memory) is { } index ? UnitsOf(v).Record(unknowns[index]) : known[v][at];
        return unknowns.Length == 0 ? known : [.. known.Select((series, v) => series.Select((_, at) => At(v, at)).ToArray())];
    }

    /// <summary>A feature's value in a row of some series.</summary>
    public double Value(Feature feature, double[][] series, int row) =>
        feature.Value(
            feature.HasCause ? series[feature.Variable].AsSpan(Memory + row - feature.LastLag, feature.Width) : [],
            Clock[row]
        );

    /// <summary>The same as it was foreseen: a shift in the level that begins in the period was not.</summary>
    public double Foreseen(Feature feature, double[][] series, int row) =>
        feature is LevelShift shift && shift.From >= Clock[0] ? 0 : Value(feature, series, row);
}
