using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Tests.Support;

/// <summary>A normal prior of one unknown times any likelihood, integrated by the midpoint rule.</summary>
internal sealed class GridPosterior
{
    private const int Cells = 4000;
    private readonly double[] points,
        weights;

    public GridPosterior(double mean, double deviation, Func<double, double> likelihood)
    {
        double step = 16 * deviation / Cells;
        points = Generate.LinearSpaced(Cells, mean - (8 * deviation) + (step / 2), mean + (8 * deviation) - (step / 2));
        weights = Array.ConvertAll(points, x => step * Normal.PDF(mean, deviation, x) * likelihood(x));
    }

    public double LogEvidence => Math.Log(weights.Sum());

    public double Mean => Expect(x => x);

    public double Variance => Expect(x => x * x) - (Mean * Mean);

    public double Expect(Func<double, double> function) =>
        points.Zip(weights, (x, weight) => weight * function(x)).Sum() / weights.Sum();
}
