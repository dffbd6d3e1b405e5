using System.Runtime.CompilerServices;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Filtering;

/// <summary>
/// Follows a mechanism's coefficients and log variance through its rows, for one set of parameters in each lane.
/// With Gaussian noise of constant variance it is the Kalman filter, and exact. Otherwise the response is a Gaussian
/// mixture, with a node for each quadrature point of the log variance and each component of the noise, and both beliefs
/// are collapsed to the mixture's moments. So they are for a response that is known only to lie in an interval, which makes this
/// assumed-density filtering of a probit or Tobit model. A step allocates nothing and costs O(states² + nodes).
/// </summary>
internal sealed class MechanismFilter<T>
    where T : unmanaged, ILanes<T>
{
    // Five nodes cannot resolve a posterior much narrower than their spacing: it would collapse onto one of them.
    private const double LeastVarianceRatio = 0.25;

    private readonly Belief<T> coefficients,
        volatility;
    private readonly PredictiveMixture<T> mixture;
    private readonly double[] newestState;
    private readonly LaneBuffer<T> logVariance = new(1),
        rounding = new(1),
        deviations;

    // What the last row taught about the prediction and about the log variance.
    private PredictiveMixture<T>.Posterior lesson;
    private T volatilitySlope,
        volatilityCurvature;

    /// <summary>Starts from the prior. Lanes beyond the last mechanism repeat it.</summary>
    /// <param name="mechanisms">Mechanisms that have the same terms and parts, and differ only in their numbers.</param>
    public MechanismFilter(params ReadOnlySpan<Mechanism> mechanisms)
    {
        var (coefficientSpaces, volatilitySpaces, noises) = (
            new StateSpace[T.Count],
            new StateSpace[T.Count],
            new Noise[T.Count]
        );
        for (int lane = 0; lane < T.Count; lane++)
        {
            var mechanism = mechanisms[Math.Min(lane, mechanisms.Length - 1)];
            noises[lane] = mechanism.Noise;
            (coefficientSpaces[lane], volatilitySpaces[lane]) =
                lane < mechanisms.Length
                    ? (StateSpace.OfCoefficients(mechanism), StateSpace.OfVolatility(mechanism.Noise))
                    : (coefficientSpaces[lane - 1], volatilitySpaces[lane - 1]);
            (logVariance[0, lane], rounding[0, lane]) = (mechanism.Noise.LogVariance, mechanism.Noise.Rounding);
        }

        (coefficients, volatility) = (new(coefficientSpaces), new(volatilitySpaces));
        newestState = [.. Enumerable.Range(0, volatility.Size).Select(state => state == 0 ? 1.0 : 0)];
        deviations = new(volatility.Size > 0 ? Quadrature.Nodes.Length : 1);
        deviations.Span[0] = LaneMath.Exp(0.5 * logVariance.Span[0]);
        mixture = new PredictiveMixture<T>(noises, deviations.Length);
    }

    /// <summary>The first lane's beliefs about the coming row.</summary>
    public FilterState State
    {
        get => new(coefficients.Save(), volatility.Save());
        set
        {
            coefficients.Restore(value.Coefficients);
            volatility.Restore(value.Volatility);
        }
    }

    /// <summary>The covariance of each state with the last step's prediction.</summary>
    public ReadOnlySpan<T> Gain => coefficients.Gain;

    /// <summary>The first lane's expected departure of the coming log variance from its mean.</summary>
    public double ExpectedVolatility => volatility.Size > 0 ? LaneMath.First(volatility.Mean[0]) : 0;

    /// <summary>Takes in a row and moves on to the next, first beginning a new recording if one starts there.</summary>
    /// <returns>The log density of the response, or the log probability of its cell, given the rows before; zero if it is missing.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Step(Design design, int row)
    {
        Assess(design, row);
        MoveOn();
        return lesson.LogDensity;
    }

    /// <summary>
    /// As <see cref="Step(Design, int)"/>, and gives the first lane's beliefs about that very row, having seen it.
    /// </summary>
    public T Step(Design design, int row, out FilterState filtered)
    {
        Assess(design, row);
        filtered = new FilterState(
            coefficients.Conditioned(lesson.Slope, lesson.Curvature),
            volatility.Conditioned(volatilitySlope, volatilityCurvature)
        );
        MoveOn();
        return lesson.LogDensity;
    }

    /// <summary>How the last observed response compared with its prediction, in the first lane.</summary>
    public Innovation LastInnovation() => mixture.Describe(LaneMath.First(lesson.Slope));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assess(Design design, int index)
    {
        if (design.Restarts(index))
        {
            coefficients.Restart();
            volatility.Restart();
        }

        var row = design[index];
        if (double.IsNaN(row.Response))
        {
            (lesson, volatilitySlope, volatilityCurvature) = (default, 0, 0);
            return;
        }

        T perDeviation = volatility.Size > 0 ? PlaceVolatilityNodes() : 0;
        coefficients.Project(row.Loadings, out T prediction, out T uncertainty);
        T doubt = row.Doubts.IsEmpty ? 0 : coefficients.Variance(row.Doubts);
        mixture.Weigh(row, prediction, uncertainty + rounding.Span[0], doubt, deviations.Span, out lesson);
        volatilitySlope = lesson.NodeMean * perDeviation;
        volatilityCurvature = (1 - T.Max(lesson.NodeVariance, LeastVarianceRatio)) * perDeviation * perDeviation;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveOn()
    {
        coefficients.Advance(lesson.Slope, lesson.Curvature);
        if (volatility.Size > 0)
        {
            volatility.Advance(volatilitySlope, volatilityCurvature);
        }
    }

    /// <summary>Sets the noise's standard deviation at each node, and returns one over that of the log variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T PlaceVolatilityNodes()
    {
        const double LeastVariance = 1e-12,
            WidestSpread = 20;
        volatility.Project(newestState, out T mean, out T variance);
        variance += LeastVariance;
        T reciprocal = T.ReciprocalSqrt(variance);
        T centre = 0.5 * (mean + logVariance.Span[0]),
            halfSpread = 0.5 * T.Min(variance * reciprocal, WidestSpread);
        Span<T> nodes = deviations.Span;
        for (int node = 0; node < nodes.Length; node++)
        {
            nodes[node] = LaneMath.Exp(T.MultiplyAdd(halfSpread, Quadrature.Nodes[node], centre));
        }

        return reciprocal;
    }
}
