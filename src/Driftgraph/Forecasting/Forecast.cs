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

    /// <summary>
    /// As <see cref="Given"/>, for each row from the next on; NaN leaves a row free. A later value informs the earlier rows too,
    /// even from beyond the horizon.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> GivenPaths { get; init; } =
        new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>As <see cref="Set"/>, for each row from the next on; NaN leaves a row free. A path's last entry holds on.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> SetPaths { get; init; } =
        new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>Whether to estimate the values that are missing from the last rows, as <see cref="Forecast.Filled"/>.</summary>
    public bool Fill { get; init; }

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

    /// <summary>The variables whose paths were transformed from raw values, and so may be taken back to them.</summary>
    internal IReadOnlyCollection<string> FromRawValues { get; init; } = [];
}

/// <summary>Every variable's forecast at every step.</summary>
public sealed class Forecast
{
    internal Forecast(ForecastValue[] values, string[] warnings) => (Values, Warnings) = (values, warnings);

    /// <summary>By step, then variable in the table's order. A coarser column has the figure of its period at each step.</summary>
    public IReadOnlyList<ForecastValue> Values { get; }

    /// <summary>
    /// With <see cref="ForecastOptions.Fill"/>, the values that each variable lacks after its last one. Step 0 is the last row of
    /// the data, and earlier ones are negative.
    /// </summary>
    public IReadOnlyList<ForecastValue> Filled { get; internal init; } = [];

    /// <summary>What carries each variable's forecast: by variable, then member of the pool.</summary>
    public IReadOnlyList<ForecastWeight> Weights { get; internal init; } = [];

    /// <summary>Reasons for caution.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A variable's forecast at a step, counted from one.</summary>
    /// <exception cref="InputException">There is no such variable or step.</exception>
    public Estimate this[string variable, int step = 1] =>
        Values.FirstOrDefault(value => value.Variable == variable && value.Step == step)?.Value
        ?? throw new InputException($"The forecast has no variable '{variable}' at step {step}.");
}

/// <summary>The weight of one forecaster in a variable's forecast, averaged over the steps.</summary>
public sealed record ForecastWeight
{
    internal ForecastWeight(string variable, string member, double weight) =>
        (Variable, Member, Weight) = (variable, member, weight);

    /// <summary>The variable's name.</summary>
    public string Variable { get; }

    /// <summary><c>graph</c>, <c>smoothing</c>, <c>own-levels</c>, <c>own-changes</c> or <c>all-variables</c>.</summary>
    public string Member { get; }

    /// <summary>The weight. Those of a variable sum to one.</summary>
    public double Weight { get; }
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
