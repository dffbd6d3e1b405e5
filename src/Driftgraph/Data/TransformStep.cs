namespace Driftgraph.Data;

/// <summary>
/// One stage of a transform, fed a row at a time. What it gives for a row depends only on that row and on a memory of earlier
/// ones. So it never looks ahead, it can resume where it stopped, and it can be undone along any future path.
/// </summary>
internal abstract class TransformStep(double[] memory)
{
    /// <summary>All that the step knows of earlier rows; NaN where it knows nothing.</summary>
    protected double[] Memory { get; } = memory;

    /// <exception cref="InputException">No step is in such a state.</exception>
    public static TransformStep Resume(TransformStepData data)
    {
        double[] memory = Array.ConvertAll(data.Memory ?? [], value => value ?? double.NaN);
        return (data.Kind, memory.Length) switch
        {
            (Logarithm.Kind, 0) => new Logarithm(),
            (Difference.Kind, > 0) => new Difference(memory),
            (Growth.Kind, > 0) => new Growth(memory, 1),
            (Growth.PercentKind, > 0) => new Growth(memory, 100),
            (SeasonalAdjustment.Kind, >= 6) when memory.Length % 3 == 0 => new SeasonalAdjustment(memory),
            _ => throw new InputException($"'{data.Kind}' with {memory.Length} remembered values is not a known transform."),
        };
    }

    public double?[] Save() => Array.ConvertAll(Memory, value => double.IsFinite(value) ? value : (double?)null);

    /// <summary>
    /// The output for the next row. NaN where the input is missing or the memory does not reach back far enough.
    /// </summary>
    public abstract double Forward(double input);

    /// <summary>The input of the next row that gives <paramref name="output"/>.</summary>
    public abstract double Backward(double output);

    /// <summary>Why the step cannot take this as the next row, or null if it can.</summary>
    public virtual string? Objection(double input) => null;

    /// <summary>Moves on by one row.</summary>
    public virtual void Remember(double input) => Push(Memory, input);

    protected static void Push(Span<double> queue, double value)
    {
        if (!queue.IsEmpty)
        {
            queue[1..].CopyTo(queue);
            queue[^1] = value;
        }
    }
}

/// <summary>The natural logarithm.</summary>
internal sealed class Logarithm() : TransformStep([])
{
    public const string Kind = "log";

    public override double Forward(double input) => input > 0 ? Math.Log(input) : double.NaN;

    public override double Backward(double output) => Math.Exp(output);

    public override string? Objection(double input) => input <= 0 ? "only a positive number has a logarithm" : null;
}

/// <summary>x[t] - x[t - k]. The memory is the last k inputs, oldest first.</summary>
internal sealed class Difference(double[] memory) : TransformStep(memory)
{
    public const string Kind = "difference";

    public override double Forward(double input) => input - Memory[0];

    public override double Backward(double output) => output + Memory[0];
}

/// <summary>scale × (x[t] / x[t - k] - 1). The memory is the last k inputs, oldest first.</summary>
internal sealed class Growth(double[] memory, double scale) : TransformStep(memory)
{
    public const string Kind = "growth";
    public const string PercentKind = "percent-growth";

    public override double Forward(double input) => Memory[0] == 0 ? double.NaN : scale * ((input / Memory[0]) - 1);

    public override double Backward(double output) => Memory[0] * (1 + (output / scale));

    public override string? Objection(double input) =>
        Memory[0] == 0 && !double.IsNaN(input) ? "growth from an earlier zero is undefined" : null;
}

/// <summary>
/// Subtracts a seasonal factor learned from earlier rows alone. As in classical decomposition, a season's factor is the average
/// distance of its values from a centred moving average over one cycle; here each enters only once that average is complete.
/// The first two cycles have no output.
/// </summary>
/// <remarks>
/// For a cycle of p rows the memory is the last p inputs, oldest first, then p factors and the p counts behind them, both
/// starting with the next row's season.
/// </remarks>
internal sealed class SeasonalAdjustment(double[] memory) : TransformStep(memory)
{
    public const string Kind = "seasonal";

    /// <summary>
    /// A factor is a plain mean of this many cycles and then forgets exponentially, so that seasons may change.
    /// </summary>
    private const int CyclesAveraged = 10;

    private int Period => Memory.Length / 3;

    private Span<double> Inputs => Memory.AsSpan(0, Period);

    private Span<double> Factors => Memory.AsSpan(Period, Period);

    private Span<double> Counts => Memory.AsSpan(2 * Period);

    private double NextFactor => Factors[0] - (Sum(Factors) / Period);

    public override double Forward(double input) => input - NextFactor;

    public override double Backward(double output) => output + NextFactor;

    public override void Remember(double input)
    {
        // An even cycle has no middle row, so its average takes one row more and halves the two ends.
        double ends = Period % 2 == 0 ? (Inputs[0] + input) / 2 : input;
        int middle = (Period + 1) / 2;
        double deviation = Inputs[middle] - ((Sum(Inputs[1..]) + ends) / Period);
        if (!double.IsNaN(deviation))
        {
            bool first = !(Counts[middle] >= 1);
            Counts[middle] = first ? 1 : Math.Min(Counts[middle] + 1, CyclesAveraged);
            Factors[middle] = first ? deviation : Factors[middle] + ((deviation - Factors[middle]) / Counts[middle]);
        }

        Push(Inputs, input);
        Push(Factors, Factors[0]);
        Push(Counts, Counts[0]);
    }

    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }
}
