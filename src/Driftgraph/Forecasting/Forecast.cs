namespace Driftgraph;

/// <summary>How unknown values are inferred from those given for the next row.</summary>
public enum NowcastSampler
{
    /// <summary>Quadrature for one unknown; for several, Metropolis-Hastings helped by joint Gibbs steps.</summary>
    Automatic,

    /// <summary>The paper's Metropolis-Hastings algorithm alone.</summary>
    Metropolis,
}

/// <summary>What to forecast. Values are in the units of the fitted columns.</summary>
public sealed record ForecastOptions
{
    internal const int LongestHorizon = 10_000;

    /// <summary>How many rows ahead; 1 by default.</summary>
    public int Horizon { get; init; } = 1;

    /// <summary>
    /// Values already observed in the next row, by name. They are evidence about their causes as well as their effects.
    /// </summary>
    public IReadOnlyDictionary<string, double> Given { get; init; } = new Dictionary<string, double>();

    /// <summary>Values imposed on every forecast row, by name. They move their effects and leave their causes alone.</summary>
    public IReadOnlyDictionary<string, double> Set { get; init; } = new Dictionary<string, double>();

    /// <summary>The probability that an interval covers; 0.9 by default.</summary>
    public double Level { get; init; } = Estimate.DefaultLevel;

    /// <summary>The number of simulated futures; 4,000 by default.</summary>
    public int Draws { get; init; } = 4000;

    /// <summary>Whether to return the draws themselves.</summary>
    public bool KeepDraws { get; init; }

    /// <summary>Whether to undo the transforms, such as differences, with which the table was read.</summary>
    public bool OriginalScale { get; init; }

    /// <summary>How <see cref="Given"/> is taken into account.</summary>
    public NowcastSampler Sampler { get; init; }

    /// <summary>The recording to continue; the last by default.</summary>
    public string? Recording { get; init; }

    /// <summary>The seed of the random numbers; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most threads to use; all cores by default. Results do not depend on it.</summary>
    public int? Threads { get; init; }
}

/// <summary>Every variable's forecast at every step.</summary>
public sealed class Forecast
{
    internal Forecast(ForecastValue[] values, string[] warnings) => (Values, Warnings) = (values, warnings);

    /// <summary>By step, then variable in the table's order.</summary>
    public IReadOnlyList<ForecastValue> Values { get; }

    /// <summary>Reasons for caution.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A variable's forecast at a step, counted from one.</summary>
    /// <exception cref="InputException">There is no such variable or step.</exception>
    public Estimate this[string variable, int step = 1] =>
        Values.FirstOrDefault(value => value.Variable == variable && value.Step == step)?.Value
        ?? throw new InputException($"The forecast has no variable '{variable}' at step {step}.");
}

/// <summary>One variable's forecast at one step.</summary>
public sealed class ForecastValue
{
    internal ForecastValue(string variable, int step, string time, Estimate value, double[] draws) =>
        (Variable, Step, Time, Value, Draws) = (variable, step, time, value, draws);

    /// <summary>The variable's name.</summary>
    public string Variable { get; }

    /// <summary>Rows ahead, counted from one.</summary>
    public int Step { get; }

    /// <summary>The row's date, or its number.</summary>
    public string Time { get; }

    /// <summary>The mean and interval.</summary>
    public Estimate Value { get; }

    /// <summary>The value in each simulated future, if they were kept. An index means the same future in every list.</summary>
    public IReadOnlyList<double> Draws { get; }
}
