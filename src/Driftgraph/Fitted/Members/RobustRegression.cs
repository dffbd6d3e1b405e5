using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Numerics;

namespace Driftgraph.Fitted.Members;

/// <summary>
/// Recursive Bayesian regression whose coefficients may follow random walks. The noise is Student's t, of a variance that follows
/// the recent errors, so that neither an outlier nor a turbulent decade decides the coefficients.
/// </summary>
internal sealed class RobustRegression
{
    private const double Freedom = 20,
        Discount = 0.98;

    // The share of the noise's variance that stays at its starting value, so that a calm spell cannot take it to zero.
    private const double Anchor = 0.15;

    private readonly double[][] covariance;
    private readonly double[] drifts,
        gain;
    private readonly double usualVariance;
    private double recentVariance;

    /// <param name="priors">Each coefficient's prior, and the variance that a row adds to it.</param>
    /// <param name="noiseVariance">The noise's usual variance.</param>
    public RobustRegression((double Mean, double Variance, double Drift)[] priors, double noiseVariance)
    {
        (Coefficients, drifts) = (Array.ConvertAll(priors, prior => prior.Mean), Array.ConvertAll(priors, prior => prior.Drift));
        (usualVariance, recentVariance, gain) = (noiseVariance, noiseVariance, new double[priors.Length]);
        covariance = Array.ConvertAll(priors, _ => new double[priors.Length]);
        for (int i = 0; i < priors.Length; i++)
        {
            covariance[i][i] = priors[i].Variance;
        }
    }

    /// <summary>The posterior mean, which each row changes in place.</summary>
    public double[] Coefficients { get; }

    /// <summary>The log predictive density of the rows so far, up to a constant.</summary>
    public double LogLikelihood { get; private set; }

    /// <summary>Takes in a row, whose response may be missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(double[] regressors, double response)
    {
        if (!double.IsNaN(response))
        {
            for (int i = 0; i < gain.Length; i++)
            {
                gain[i] = Vectors.Dot(covariance[i], regressors);
            }

            double error = response - Vectors.Dot(Coefficients, regressors),
                uncertainty = Math.Max(Vectors.Dot(gain, regressors), 0),
                noise = double.Lerp(recentVariance, usualVariance, Anchor),
                surprise = error * error / (uncertainty + noise),
                weight = (Freedom + 1) / (Freedom + surprise),
                variance = uncertainty + (noise / Math.Min(weight, 1));
            LogLikelihood -= (Math.Log(uncertainty + noise) + ((Freedom + 1) * Math.Log(1 + (surprise / Freedom)))) / 2;
            recentVariance = double.Lerp(noise * surprise * weight, recentVariance, Discount);
            AddGain(Coefficients, error / variance);
            for (int i = 0; i < gain.Length; i++)
            {
                AddGain(covariance[i], -gain[i] / variance);
            }
        }

        for (int i = 0; i < gain.Length; i++)
        {
            covariance[i][i] += drifts[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddGain(Span<double> sum, double factor)
    {
        var wideSum = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var wideGain = MemoryMarshal.Cast<double, Vector<double>>(gain);
        for (int i = 0; i < wideSum.Length; i++)
        {
            wideSum[i] += factor * wideGain[i];
        }

        int done = wideSum.Length * Vector<double>.Count;
        Vectors.AddScaled(sum[done..], gain.AsSpan(done), factor);
    }
}
