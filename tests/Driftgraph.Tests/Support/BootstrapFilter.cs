using Driftgraph.Models;

namespace Driftgraph.Tests.Support;

/// <summary>A plain particle filter over a mechanism's one drifting coefficient and its volatility.</summary>
internal static class BootstrapFilter
{
    /// <summary>From the likelihood of a row, given the coefficient and the volatility there.</summary>
    public static double LogLikelihood(Mechanism mechanism, int rows, int particles, Func<int, double, double, double> likelihood)
    {
        var (random, drift, volatility) = (Systems.Random(6), mechanism.Terms[1].Drift, mechanism.Noise.Volatility);
        double Next(Autoregression law, double value) =>
            (law.Persistence * value) + (Math.Sqrt(law.InnovationVariance) * random.NextNormal());
        var cloud = Enumerable
            .Range(0, particles)
            .Select(_ =>
                (B: Math.Sqrt(drift.Variance) * random.NextNormal(), H: Math.Sqrt(volatility.Variance) * random.NextNormal())
            )
            .ToArray();
        double logLikelihood = 0;
        for (int row = 0; row < rows; row++)
        {
            double total = 0;
            double[] bounds = Array.ConvertAll(cloud, p => total += likelihood(row, p.B, p.H));
            logLikelihood += Math.Log(total / particles);
            double offset = random.NextDouble();
            cloud =
            [
                .. cloud
                    .Select((_, i) => cloud[~Array.BinarySearch(bounds, total * (i + offset) / particles)])
                    .Select(p => (Next(drift, p.B), Next(volatility, p.H))),
            ];
        }

        return logLikelihood;
    }
}
