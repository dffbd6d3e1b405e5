using Driftgraph.Numerics;

namespace Driftgraph.Models;

/// <summary>
/// A process with mean zero: d[t] = Σ Coefficients[p] · d[t − 1 − p] + e[t], with e[t] ~ N(0, InnovationVariance).
/// With a mean μ added it is the paper's equation (2), whose intercept is μ (1 − Σ Coefficients).
/// </summary>
internal sealed record Autoregression(double[] Coefficients, double InnovationVariance)
{
    public int Order => Coefficients.Length;

    /// <summary>The sum of the coefficients: near one for a process that forgets slowly.</summary>
    public double Persistence => Coefficients.Sum();

    /// <summary>The long-run variance of a stationary process.</summary>
    public double Variance
    {
        get
        {
            double variance = InnovationVariance;
            foreach (double r in Order == 1 ? Coefficients : PartialCorrelations())
            {
                variance /= 1 - (r * r);
            }

            return variance;
        }
    }

    public bool IsStationary => PartialCorrelations().All(r => Math.Abs(r) < 1);

    /// <summary>
    /// The first-order process whose correlation falls by a factor of e in about <paramref name="timescale"/> rows.
    /// </summary>
    public static Autoregression FirstOrder(double timescale, double standardDeviation)
    {
        double persistence = timescale / (1 + timescale);
        return new([persistence], standardDeviation * standardDeviation * (1 - (persistence * persistence)));
    }

    /// <summary>
    /// The first-order recursion applied twice, which makes the slope persist too: a smooth trend. The timescale levels off,
    /// since beyond that the difference between consecutive values would be lost to rounding in a covariance.
    /// </summary>
    public static Autoregression Smooth(double timescale, double standardDeviation)
    {
        const double Longest = 5000;
        double root = 1 / (1 + (1 / timescale) + (1 / Longest)),
            square = root * root;
        return new([2 * root, -square], standardDeviation * standardDeviation * Math.Pow(1 - square, 3) / (1 + square));
    }

    /// <summary>The process with these partial autocorrelations, which is stationary if each lies within ±1.</summary>
    public static Autoregression FromPartialCorrelations(IEnumerable<double> correlations, double innovationVariance) =>
        new(correlations.Aggregate(Array.Empty<double>(), StepUp), innovationVariance);

    /// <summary>The process of a higher order that has the same variance, and further partial autocorrelations as given.</summary>
    public Autoregression Extended(int order, Func<double> nextCorrelation)
    {
        var process = this;
        while (process.Order < order)
        {
            double correlation = nextCorrelation();
            process = new(
                StepUp(process.Coefficients, correlation),
                process.InnovationVariance * (1 - (correlation * correlation))
            );
        }

        return process;
    }

    /// <summary>The long-run covariance of <see cref="Order"/> consecutive values, by the Durbin-Levinson recursion.</summary>
    public SymmetricMatrix StationaryCovariance()
    {
        double[] partial = PartialCorrelations(),
            predictor = [],
            autocovariance = new double[Order];
        autocovariance[0] = Variance;
        for (int lag = 1; lag < Order; lag++)
        {
            predictor = StepUp(predictor, partial[lag - 1]);
            for (int p = 0; p < lag; p++)
            {
                autocovariance[lag] += predictor[p] * autocovariance[lag - 1 - p];
            }
        }

        var covariance = new SymmetricMatrix(Order);
        for (int i = 0; i < Order; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                covariance[i, j] = autocovariance[i - j];
            }
        }

        return covariance;
    }

    /// <summary>Moves the last <see cref="Order"/> values, newest first, one row on.</summary>
    public void Advance(Span<double> recent, double innovation)
    {
        double next = Vectors.Dot(Coefficients, recent) + innovation;
        for (int p = Order - 1; p > 0; p--)
        {
            recent[p] = recent[p - 1];
        }

        recent[0] = next;
    }

    public double[] PartialCorrelations()
    {
        double[] partial = [.. Coefficients];
        for (int last = Order - 1; last > 0; last--)
        {
            double[] longer = partial[..last];
            double r = partial[last];
            for (int p = 0; p < last; p++)
            {
                partial[p] = (longer[p] + (r * longer[last - 1 - p])) / (1 - (r * r));
            }
        }

        return partial;
    }

    private static double[] StepUp(double[] shorter, double correlation) =>
        [.. shorter.Select((coefficient, p) => coefficient - (correlation * shorter[^(p + 1)])), correlation];
}
