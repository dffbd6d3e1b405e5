namespace Driftgraph.Forecasting;

/// <summary>A density of one variable, known up to a constant, on a grid that is refined wherever it holds much mass.</summary>
internal sealed class GridDensity
{
    // The first grid reaches sinh(Reach) standard deviations each way, and is densest in the middle.
    private const double Reach = 7,
        MostMassPerCell = 1.0 / 200;
    private const int FirstCells = 140,
        MostRefinements = 60;

    private readonly Func<double, double> logDensity;
    private List<(double X, double Log)> points;
    private double[] cumulative = [];
    private double top;

    /// <param name="logDensity">The log of the density, up to a constant.</param>
    /// <param name="centre">Roughly where it lies.</param>
    /// <param name="deviation">Roughly how wide it is, or wider.</param>
    public GridDensity(Func<double, double> logDensity, double centre, double deviation)
    {
        this.logDensity = logDensity;
        points =
        [
            .. Enumerable
                .Range(0, FirstCells + 1)
                .Select(k => At(centre + (deviation * Math.Sinh(Reach * ((2.0 * k / FirstCells) - 1))))),
        ];
        Integrate();
        for (int round = 0; round < MostRefinements && Refine(); round++)
        {
            Integrate();
        }
    }

    public double LogDensity(double x) => logDensity(x) - top - Math.Log(cumulative[^1]);

    public double Quantile(double probability)
    {
        double target = probability * cumulative[^1];
        int found = Array.BinarySearch(cumulative, target),
            upper = Math.Clamp(found >= 0 ? found : ~found, 1, points.Count - 1);
        double mass = cumulative[upper] - cumulative[upper - 1],
            share = mass > 0 ? (target - cumulative[upper - 1]) / mass : 0.5;

        // Within a cell the density is exponential, which keeps the tails right where cells are wide.
        double rise = Math.Clamp(points[upper].Log - points[upper - 1].Log, -30, 30);
        double place = Math.Abs(rise) < 1e-6 ? share : Math.Log(1 + (share * (Math.Exp(rise) - 1))) / rise;
        return double.Lerp(points[upper - 1].X, points[upper].X, place);
    }

    private (double X, double Log) At(double x) => (x, logDensity(x));

    private void Integrate()
    {
        top = points.Max(point => point.Log);
        cumulative = new double[points.Count];
        for (int i = 1; i < points.Count; i++)
        {
            double fall = Math.Abs(points[i].Log - points[i - 1].Log),
                higher = Math.Exp(Math.Max(points[i].Log, points[i - 1].Log) - top);
            cumulative[i] =
                cumulative[i - 1] + ((points[i].X - points[i - 1].X) * higher * (fall < 1e-6 ? 1 : (1 - Math.Exp(-fall)) / fall));
        }
    }

    /// <summary>
    /// Halves each cell that could hold too much, judging by its higher end, since a narrow peak may hide inside.
    /// </summary>
    private bool Refine()
    {
        List<(double X, double Log)> finer = [points[0]];
        foreach (var (left, right) in points.Zip(points.Skip(1)))
        {
            if ((right.X - left.X) * Math.Exp(Math.Max(left.Log, right.Log) - top) > MostMassPerCell * cumulative[^1])
            {
                finer.Add(At((left.X + right.X) / 2));
            }

            finer.Add(right);
        }

        bool refined = finer.Count > points.Count;
        points = finer;
        return refined;
    }
}
