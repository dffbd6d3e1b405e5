using Driftgraph.Data;
using Driftgraph.Numerics;

namespace Driftgraph.Benchmarks;

/// <summary>
/// A system that is as costly to search as measured ones are. A variable has a memory and up to four causes, at lags from 0 to 3, of
/// which one in five drifts. Two hidden series each move half of the variables, half have a season of 24 rows, and a third have noise
/// that changes in size. A longer draw begins with the rows of a shorter one.
/// </summary>
internal static class DenseSystem
{
    private const int BurnIn = 100,
        Causes = 4,
        LongestLag = 3,
        HiddenCauses = 2,
        Period = 24;

    public static SeriesTable Draw(int variables, int rows, int seed)
    {
        Require.InRange("The number of variables", variables, 1, DataChecks.MostVariables);
        Require.InRange("The number of rows", rows, 1, Limits.Rows);
        var (random, streams, length) = (new RandomStream(seed, RandomPurpose.Simulation), 0, BurnIn + rows);
        bool OneIn(int chances) => random.Next(chances) == 0;

        // An autoregression of variance one, from a stream of its own.
        double[] Process(double persistence)
        {
            var own = new RandomStream(seed, RandomPurpose.Simulation, ++streams);
            double value = own.NextNormal(),
                step = Math.Sqrt(1 - (persistence * persistence));
            return [.. Enumerable.Range(0, length).Select(_ => value = (persistence * value) + (step * own.NextNormal()))];
        }

        double[][] hidden = [.. Enumerable.Range(0, HiddenCauses).Select(_ => Process(0.9))];
        List<double[]> series = [];
        while (series.Count < variables)
        {
            double[] values = Process(0);
            if (OneIn(3))
            {
                values = [.. values.Zip(Process(0.98), (noise, volatility) => noise * Math.Exp(0.4 * volatility))];
            }

            foreach (double[] cause in hidden.Where(_ => OneIn(2)))
            {
                Vectors.AddScaled(values, cause, random.NextSigned(0.4, 0.9));
            }

            var (amplitude, phase) = (OneIn(2) ? random.NextUniform(0.5, 1.5) : 0, random.NextDouble());
            var memory = random.NextUniform(0.2, 0.7);
            var links = series
                .OrderBy(_ => random.NextDouble())
                .Take(Causes)
                .Select(cause =>
                    (cause, random.Next(LongestLag + 1), random.NextSigned(0.2, 0.5), OneIn(5) ? Process(0.99) : null)
                )
                .ToArray();
            for (int row = LongestLag; row < length; row++)
            {
                values[row] += (memory * values[row - 1]) + (amplitude * Math.Sin(Math.Tau * (phase + ((double)row / Period))));

                // A link is weaker where the memory will pile its effect up, or long chains would swamp their own noise.
                foreach (var (cause, lag, strength, drift) in links)
                {
                    values[row] += (1 - memory) * (strength + (0.25 * drift?[row] ?? 0)) * cause[row - lag];
                }
            }

            series.Add(values);
        }

        return new SeriesTable([.. series.Select((_, v) => $"x{v + 1}")], [.. series.Select(values => values[BurnIn..])]);
    }
}
