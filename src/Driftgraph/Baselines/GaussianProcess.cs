using Driftgraph.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Driftgraph.Baselines;

/// <summary>Gaussian process regression whose kernel adds a squared exponential, a linear part and noise.</summary>
internal sealed record GaussianProcess(double Smooth, double SquaredLength, double Linear, double Noise)
{
    // The cost is cubic in the rows, so only the latest are used.
    private const int TuningRows = 250,
        PredictingRows = 400;

    /// <summary>The hyperparameters of greatest marginal likelihood, by Nelder and Mead's method.</summary>
    public static GaussianProcess Tune(Sample training)
    {
        const int MostIterations = 80;
        var sample = training.Last(TuningRows);
        int size = sample.X[0].Length;
        (GaussianProcess Process, double Cost) best = (new(0.3, size, 0.5 / size, 0.3), double.MaxValue);

        double Cost(Vector<double> logs)
        {
            double Positive(int k) => Math.Exp(Math.Clamp(logs[k], -12, 8));
            var process = new GaussianProcess(Positive(0), size * Positive(1), Positive(2) / size, Positive(3));
            var root = process.Covariance(sample).Factor();
            double[] whitened = root.Whiten(sample.Y);
            double cost = Vectors.Dot(whitened, whitened) + root.LogDeterminant;
            best = cost < best.Cost && double.IsFinite(cost) ? (process, cost) : best;
            return double.IsFinite(cost) ? cost : double.MaxValue;
        }

        try
        {
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(Cost),
                CreateVector.Dense([-1, 0, -1, -1.5]),
                CreateVector.Dense(4, 1.5),
                1e-3,
                MostIterations
            );
        }
        catch (MaximumIterationsException)
        {
            // The best point so far serves.
        }

        return best.Process;
    }

    public NormalPrediction Predict(Sample seen, double[] x)
    {
        var sample = seen.Last(PredictingRows);
        var root = Covariance(sample).Factor();
        double[] links = root.Whiten(Array.ConvertAll(sample.X, other => Kernel(x, other)));
        return new NormalPrediction(Vectors.Dot(links, root.Whiten(sample.Y)), Kernel(x, x) + Noise - Vectors.Dot(links, links));
    }

    private SymmetricMatrix Covariance(Sample sample)
    {
        var covariance = new SymmetricMatrix(sample.Count);
        for (int i = 0; i < sample.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                covariance[i, j] = Kernel(sample.X[i], sample.X[j]) + (i == j ? Noise : 0);
            }
        }

        return covariance;
    }

    private double Kernel(double[] a, double[] b)
    {
        double distance = 0,
            product = 1;
        for (int k = 0; k < a.Length; k++)
        {
            distance += (a[k] - b[k]) * (a[k] - b[k]);
            product += a[k] * b[k];
        }

        return (Smooth * Math.Exp(-0.5 * distance / SquaredLength)) + (Linear * product);
    }
}
