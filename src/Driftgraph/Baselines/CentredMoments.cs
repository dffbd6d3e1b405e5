using Driftgraph.Numerics;

namespace Driftgraph.Baselines;

/// <summary>A sample's sums of products around its means: all that a linear regression with an intercept needs.</summary>
internal sealed class CentredMoments
{
    private readonly double[] predictorMeans;
    private readonly double responseMean,
        responseSquares;

    public CentredMoments(Sample sample)
    {
        int size = sample.X[0].Length;
        (Count, responseMean, predictorMeans) = (sample.Count, sample.Y.Average(), new double[size]);
        (Gram, Cross) = (new SymmetricMatrix(size), new double[size]);
        Array.ForEach(sample.X, x => Vectors.AddScaled(predictorMeans, x, 1.0 / Count));
        foreach (var (x, y) in sample.X.Zip(sample.Y))
        {
            double[] centred = Vectors.Difference(x, predictorMeans);
            Gram.AddOuter(centred, 1);
            Vectors.AddScaled(Cross, centred, y - responseMean);
            responseSquares += (y - responseMean) * (y - responseMean);
        }
    }

    public int Count { get; }

    public SymmetricMatrix Gram { get; }

    public double[] Cross { get; }

    public double[] LeastSquares() => Gram.Factor().Solve(Cross);

    public double LeastSquaresResidual() => Residual(LeastSquares());

    public double Mean(double[] weights, double[] x) =>
        responseMean + Vectors.Dot(weights, Vectors.Difference(x, predictorMeans));

    /// <summary>The prediction at x, with the residual variance corrected for the weights that are not zero.</summary>
    public NormalPrediction Predict(double[] weights, double[] x)
    {
        int used = 1 + weights.Count(weight => weight != 0);
        return new NormalPrediction(
            Mean(weights, x),
            Residual(weights) / Math.Max(1, Count - used) * (1 + ((double)used / Count))
        );
    }

    private double Residual(double[] weights) =>
        Math.Max(1e-12, responseSquares - (2 * Vectors.Dot(weights, Cross)) + Vectors.Dot(weights, Gram.Times(weights)));
}
