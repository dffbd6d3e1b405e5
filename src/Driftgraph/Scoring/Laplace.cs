using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Scoring;

/// <summary>For each of several parameter vectors, the log likelihoods of consecutive stretches of rows.</summary>
internal delegate double[][] StretchLikelihood(double[][] points);

/// <summary>A posterior's mode, the log of likelihood × prior there, and the log marginal likelihood.</summary>
internal sealed record Peak(double[] Mode, double LogDensity, double LogEvidence)
{
    /// <summary>The log likelihood at the point from which the mode was sought.</summary>
    public double FirstLikelihood { get; init; }

    /// <summary>The log density gained on the way.</summary>
    public double Climb { get; init; }
}

/// <summary>
/// Integrates a likelihood against independent normal priors by Laplace's approximation. A point and its finite differences
/// share a pass of the filter, one to a lane. The scatter of the stretches' gradients estimates the information, as in the
/// method of Berndt, Hall, Hall and Hausman, so that the same pass also gives a Newton step and the curvature at the mode.
/// </summary>
internal sealed class Laplace(StretchLikelihood likelihood, NormalPrior[] priors, double tolerance)
{
    private const double Difference = 1e-4,
        LongestStep = 1.5;
    private const int MostEvaluations = 40,
        RememberedSteps = 3;

    // No parameter has a use this many prior standard deviations out, and the filter's arithmetic might fail there.
    private const double Bound = 8;

    public Peak Integrate(double[] start)
    {
        var current = Evaluate(start);
        double first = current.Value;
        var secants = new List<(double[] Step, double[] Change)>();
        double[] step = NewtonStep(current, secants, out double promised);
        for (int count = 1; count < MostEvaluations && promised > tolerance; count++)
        {
            var trial = Evaluate([.. current.Point.Select((value, k) => WithinBounds(value + step[k], priors[k]))]);
            secants.Add((Vectors.Difference(trial.Point, current.Point), Vectors.Difference(current.Gradient, trial.Gradient)));
            if (trial.Value > current.Value)
            {
                current = trial;
                step = NewtonStep(current, secants, out promised);
            }
            else
            {
                // Back off to the top of the parabola through both points. The comparison also catches NaN.
                double slope = Vectors.Dot(step, current.Gradient),
                    top = slope / (2 * (slope + current.Value - trial.Value));
                double shorter = top > 0.1 ? top : 0.1;
                step = Array.ConvertAll(step, value => value * shorter);
                promised = slope * shorter / 2;
            }
        }

        double peak = current.Value + Math.Min(promised, tolerance);
        double volume = (-priors.Length * LogSpace.NormalPeak) - (0.5 * current.Information.Factor().LogDeterminant);
        return new Peak(current.Point, current.Value, double.IsFinite(peak + volume) ? peak + volume : double.MinValue)
        {
            FirstLikelihood = first - LogPrior(start),
            Climb = current.Value - first,
        };
    }

    /// <summary>The most probable of some points, and its log density.</summary>
    public (double[] Point, double Value) Best(double[][] points)
    {
        double[][] stretches = likelihood(points);
        var best = (Point: points[0], Value: double.NegativeInfinity);
        for (int i = 0; i < points.Length; i++)
        {
            double value = stretches[i].Sum() + LogPrior(points[i]);
            best = value > best.Value ? (points[i], value) : best;
        }

        return best;
    }

    private static double WithinBounds(double value, NormalPrior prior) =>
        Math.Clamp(value, prior.Mean - (Bound * prior.Deviation), prior.Mean + (Bound * prior.Deviation));

    /// <summary>
    /// The scatter misjudges the curvature under a poor hypothesis, so BFGS updates from the last steps correct it.
    /// </summary>
    private static double[] NewtonStep(Evaluation at, List<(double[] Step, double[] Change)> secants, out double promised)
    {
        var curvature = at.Information.Copy();
        for (int i = Math.Max(0, secants.Count - RememberedSteps); i < secants.Count; i++)
        {
            var (taken, change) = secants[i];
            double[] expected = curvature.Times(taken);
            double seen = Vectors.Dot(taken, change),
                assumed = Vectors.Dot(taken, expected);
            if (seen > 0.01 * assumed)
            {
                curvature.AddOuter(change, 1 / seen);
                curvature.AddOuter(expected, -1 / assumed);
            }
        }

        double[] step = curvature.Factor().Solve(at.Gradient);
        promised = Vectors.Dot(step, at.Gradient) / 2;
        double shorter = Math.Min(1, LongestStep / step.Max(Math.Abs));
        return Array.ConvertAll(step, value => value * shorter);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Evaluation Evaluate(double[] point)
    {
        double[][] points = new double[point.Length + 1][];
        points[0] = point;
        for (int k = 0; k < point.Length; k++)
        {
            points[k + 1] = [.. point];
            points[k + 1][k] += Difference;
        }

        double[][] stretches = likelihood(points);
        double[] gradient = new double[point.Length],
            part = new double[point.Length];
        var information = new SymmetricMatrix(point.Length);
        for (int s = 0; s < stretches[0].Length; s++)
        {
            for (int k = 0; k < part.Length; k++)
            {
                gradient[k] += part[k] = (stretches[k + 1][s] - stretches[0][s]) / Difference;
            }

            information.AddOuter(part, 1);
        }

        information.AddOuter(gradient, -1.0 / stretches[0].Length);
        for (int k = 0; k < point.Length; k++)
        {
            double precision = 1 / (priors[k].Deviation * priors[k].Deviation);
            gradient[k] -= (point[k] - priors[k].Mean) * precision;
            information[k, k] += precision;
        }

        return new Evaluation(point, stretches[0].Sum() + LogPrior(point), gradient, information);
    }

    private double LogPrior(double[] point)
    {
        double sum = 0;
        for (int k = 0; k < point.Length; k++)
        {
            sum += LogSpace.NormalDensity(point[k], priors[k].Mean, priors[k].Deviation * priors[k].Deviation);
        }

        return sum;
    }

    private sealed record Evaluation(double[] Point, double Value, double[] Gradient, SymmetricMatrix Information);
}
