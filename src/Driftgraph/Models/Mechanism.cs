using Driftgraph.Features;
using Driftgraph.Numerics;

namespace Driftgraph.Models;

/// <summary>
/// How one standardised variable comes about: x[Effect, t] = Σ over Terms of b[t] · feature[t] + noise[t].
/// Terms are sorted by feature, so the level comes first. The variable's reading says what is recorded of x.
/// </summary>
internal sealed record Mechanism(int Effect, Term[] Terms, Noise Noise)
{
    public int LongestLag => Terms.Max(term => term.Feature.LastLag);

    /// <summary>The terms that read a variable, its own past included.</summary>
    public IEnumerable<Term> CausalTerms => Terms.Where(term => term.Feature.HasCause);

    /// <summary>The periods of its seasons, shortest first.</summary>
    public double[] Seasons => [.. Terms.Select(term => term.Feature.Season).OfType<double>().Distinct().Order()];

    public IEnumerable<int> InstantaneousCauses =>
        Terms.Where(term => term.Feature.IsInstantaneous).Select(term => term.Feature.Variable).Distinct();
}

/// <summary>
/// A feature and the law of its coefficient: b[t] = long-run mean + the recording's offset + drift[t].
/// Any of the three may be absent; without a long-run mean the coefficient drifts around zero.
/// </summary>
/// <param name="Feature">What the coefficient multiplies.</param>
/// <param name="Mean">The prior mean of the long-run mean, which the filter learns along with the drift.</param>
/// <param name="MeanVariance">The prior variance of the long-run mean; zero if it is known.</param>
/// <param name="RecordingVariance">The variance of the offset between recordings.</param>
/// <param name="Drift">The law of the drift; null for a constant coefficient.</param>
internal sealed record Term(Feature Feature, double Mean, double MeanVariance, double RecordingVariance, Autoregression? Drift);

/// <summary>noise[t] = exp((LogVariance + volatility[t]) / 2) × an independent draw from <paramref name="Shape"/>.</summary>
/// <param name="LogVariance">The long-run mean of the log variance, the paper's h.</param>
/// <param name="Volatility">The law of its drift; null for a constant variance.</param>
/// <param name="Shape">A Gaussian mixture with mean zero and variance one.</param>
/// <param name="Rounding">The variance of a further, Gaussian error that stands for the data's limited resolution.</param>
internal sealed record Noise(double LogVariance, Autoregression? Volatility, NoiseComponent[] Shape, double Rounding = 0)
{
    public static NoiseComponent[] Gaussian { get; } = [new(1, 0, 1)];

    public bool IsGaussian => Shape.Length == 1;

    /// <summary>The standard deviation when the log variance is <paramref name="volatility"/> above its mean.</summary>
    public double Deviation(double volatility) => Math.Exp(Math.Clamp(LogVariance + volatility, -200, 200) / 2);

    /// <summary>The mean and variance under one component, at a given <see cref="Deviation"/>.</summary>
    public (double Mean, double Variance) Moments(double deviation, NoiseComponent component) =>
        (deviation * component.Mean, (deviation * deviation * component.Variance) + Rounding);

    public NoiseComponent DrawComponent(RandomStream random)
    {
        Span<double> weights = stackalloc double[Shape.Length];
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] = Shape[k].Weight;
        }

        return Shape[IsGaussian ? 0 : random.NextIndex(weights)];
    }
}

internal readonly record struct NoiseComponent(double Weight, double Mean, double Variance);

/// <summary>A mechanism, and the log of its weight in forecasts among those of its variable, up to a constant.</summary>
internal sealed record Hypothesis(Mechanism Mechanism, double LogWeight)
{
    /// <summary>
    /// Evidence is divided by this before it becomes a weight. No hypothesis about real data is true, and a posterior that
    /// assumes one is commits to a single structure far sooner than its forecasts deserve.
    /// </summary>
    public const double Temperature = 8;
}
