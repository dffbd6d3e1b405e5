using System.Runtime.CompilerServices;
using Driftgraph.Fitted;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Forecasting;

/// <summary>
/// The distribution of a variable's next value given its causes: the integrals of the paper's section 6. The coefficients are
/// integrated out exactly. What remains is a Gaussian mixture over mechanisms, a grid of log variances, and noise components.
/// </summary>
internal sealed class NextRow
{
    // An even grid integrates a normal to high accuracy, and also serves to draw from.
    private const int GridReach = 6;
    private const double GridStep = 0.7;

    private readonly Scenario[] scenarios;
    private readonly double[] priorWeights;

    public NextRow(Mechanism[] mechanisms, VariableState state)
    {
        (Effect, IsExact) = (mechanisms[0].Effect, state.Units.Reading.IsExact);
        BentIn =
        [
            .. mechanisms
                .SelectMany(mechanism => mechanism.Terms)
                .Select(term => term.Feature)
                .Where(feature => feature is { IsInstantaneous: true, IsLinear: false })
                .Select(feature => feature.Variable),
        ];
        double total = LogSpace.Sum(state.LogWeights);
        scenarios =
        [
            .. mechanisms.SelectMany(
                (mechanism, h) => Scenarios(new Rival(mechanism, state.Beliefs[h]), Math.Exp(state.LogWeights[h] - total))
            ),
        ];
        priorWeights = Array.ConvertAll(scenarios, scenario => scenario.Weight);
    }

    public int Effect { get; }

    /// <summary>Whether the variable's recorded value is its underlying one.</summary>
    public bool IsExact { get; }

    /// <summary>The lag-0 causes in which it may not be linear.</summary>
    public int[] BentIn { get; }

    /// <summary>The log density of the variable's value in a window, given the others there.</summary>
    public double LogDensity(Window window) => Weigh(window, stackalloc double[scenarios.Length]);

    /// <summary>The mean and variance given the causes in a window.</summary>
    public (double Mean, double Variance) Moments(Window window)
    {
        double first = 0,
            second = 0;
        foreach (var scenario in scenarios)
        {
            var (mean, variance) = scenario.Rival.Predict(window);
            first += scenario.Weight * (mean + scenario.Mean);
            second += scenario.Weight * (Math.Pow(mean + scenario.Mean, 2) + variance + scenario.Variance);
        }

        return (first, Math.Max(second - (first * first), 1e-24));
    }

    /// <summary>
    /// Draws a mechanism and its hidden values at the next row. With <paramref name="seen"/>, given the variable's value there.
    /// </summary>
    public MechanismDraw Draw(Window window, bool seen, RandomStream random)
    {
        Span<double> weights = seen ? stackalloc double[scenarios.Length] : priorWeights;
        if (seen)
        {
            Weigh(window, weights);
        }

        var scenario = scenarios[random.NextIndex(weights)];
        var rival = scenario.Rival;
        double[] state = rival.CoefficientRoot.Draw(random),
            volatility = rival.VolatilityRoot.Draw(random);
        Vectors.AddScaled(state, rival.Belief.Coefficients.Mean, 1);
        Vectors.AddScaled(volatility, rival.Belief.Volatility.Mean, 1);

        // Matheron's rule: a prior draw, corrected by the gain times its own error, is a posterior draw.
        for (int p = volatility.Length - 1; p >= 0 && rival.Belief.Volatility.First.Variance > 0; p--)
        {
            volatility[p] +=
                rival.Belief.Volatility.Covariance[p, 0]
                / rival.Belief.Volatility.First.Variance
                * (scenario.Volatility - volatility[0]);
        }

        double underlying = double.NaN;
        if (seen)
        {
            double[] loadings = new double[state.Length];
            rival.Fill(loadings, window);
            var ((low, high), (mean, variance)) = (window.Underlying(Effect), rival.Belief.Coefficients.Project(loadings));
            variance += scenario.Variance;
            underlying = TruncatedNormal.Draw(low, high, mean + scenario.Mean, variance, random);
            double error =
                underlying - Vectors.Dot(state, loadings) - scenario.Mean - (Math.Sqrt(scenario.Variance) * random.NextNormal());
            Vectors.AddScaled(state, rival.Belief.Coefficients.Covariance.Times(loadings), error / variance);
        }

        return new MechanismDraw(rival, state, volatility, scenario.Component) { Underlying = underlying };
    }

    private static IEnumerable<Scenario> Scenarios(Rival rival, double share)
    {
        var (noise, belief) = (rival.Mechanism.Noise, rival.Belief.Volatility.First);
        double[] grid = noise.Volatility is null
            ? [0]
            : [.. Enumerable.Range(-GridReach, (2 * GridReach) + 1).Select(k => k * GridStep)];
        double total = grid.Sum(z => Math.Exp(-z * z / 2));
        return grid.SelectMany(z =>
            noise.Shape.Select(component =>
            {
                double volatility = belief.Mean + (z * Math.Sqrt(belief.Variance));
                var (mean, variance) = noise.Moments(noise.Deviation(volatility), component);
                double weight = share * component.Weight * Math.Exp(-z * z / 2) / total;
                return new Scenario(rival, weight, volatility, component, mean, variance);
            })
        );
    }

    /// <summary>Sets weights in proportion to the scenarios' posterior, and returns the log density.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Weigh(Window window, Span<double> weights)
    {
        Span<double> exponents = stackalloc double[scenarios.Length];
        double top = double.MinValue,
            total = 0;
        var cell = window.Underlying(Effect);
        (double Mean, double Variance) prediction = default;
        for (int s = 0; s < scenarios.Length; s++)
        {
            var scenario = scenarios[s];
            prediction = s == 0 || scenario.Rival != scenarios[s - 1].Rival ? scenario.Rival.Predict(window) : prediction;
            double reciprocal = Math.Sqrt(1 / (prediction.Variance + scenario.Variance)),
                low = (cell.Low - prediction.Mean - scenario.Mean) * reciprocal;
            (weights[s], exponents[s]) = (scenario.Weight * reciprocal, -0.5 * low * low);
            if (!cell.IsPoint)
            {
                TruncatedNormal.Between<Lanes1>(low, (cell.High - prediction.Mean - scenario.Mean) * reciprocal, out var moments);
                (weights[s], exponents[s]) = (scenario.Weight * moments.Mass.Value, -0.5 * moments.Square.Value);
            }

            top = weights[s] > 0 && exponents[s] > top ? exponents[s] : top;
        }

        for (int s = 0; s < scenarios.Length; s++)
        {
            total += weights[s] *= LaneMath.Exp<Lanes1>(exponents[s] - top).Value;
        }

        return LogSpace.NormalPeak + top + Math.Log(total);
    }

    /// <summary>One Gaussian of the mixture, with the noise's mean and variance under it.</summary>
    private sealed record Scenario(
        Rival Rival,
        double Weight,
        double Volatility,
        NoiseComponent Component,
        double Mean,
        double Variance
    );
}
