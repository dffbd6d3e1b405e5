using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Backtests;

/// <summary>One-sided tests on a baseline's losses less ours. A small p-value says that ours are smaller.</summary>
internal static class PairedTests
{
    private const int MostForExactTest = 200;

    /// <summary>Wilcoxon's signed-rank test, as in the paper. Zeros are dropped and ties share their rank.</summary>
    public static double Wilcoxon(double[] advantages)
    {
        double[] nonzero = Array.FindAll(advantages, advantage => advantage != 0),
            ranks = nonzero.Select(Math.Abs).Ranks(RankDefinition.Average);
        double statistic = ranks.Where((_, i) => nonzero[i] > 0).Sum();
        if (nonzero.Length > MostForExactTest)
        {
            return Normal.CDF(0, Math.Sqrt(ranks.Sum(rank => rank * rank) / 4), (ranks.Sum() / 2) - statistic + 0.5);
        }

        // The exact law of the sum when each rank counts with probability one half. Doubled, shared ranks are whole.
        double[] chances = [1, .. new double[(int)(2 * ranks.Sum())]];
        foreach (int doubled in ranks.Select(rank => (int)(2 * rank)))
        {
            for (int sum = chances.Length - 1; sum >= 0; sum--)
            {
                chances[sum] = (chances[sum] + (sum >= doubled ? chances[sum - doubled] : 0)) / 2;
            }
        }

        return Math.Min(1, chances[(int)(2 * statistic)..].Sum());
    }

    /// <summary>
    /// The Diebold-Mariano test with the small-sample correction of Harvey, Leybourne and Newbold; null where it is undefined.
    /// Forecasts <paramref name="horizon"/> rows ahead overlap, so that many autocovariances count.
    /// </summary>
    public static double? DieboldMariano(double[] advantages, int horizon)
    {
        int n = advantages.Length;
        if (n <= 2 * horizon)
        {
            return null;
        }

        double mean = advantages.Average();
        double Autocovariance(int lag) => advantages.Zip(advantages[lag..], (a, b) => (a - mean) * (b - mean)).Sum() / n;
        double LongRun(Func<int, double> weight) =>
            Autocovariance(0) + (2 * Enumerable.Range(1, horizon - 1).Sum(lag => weight(lag) * Autocovariance(lag)));

        // The plain sum can be negative; Bartlett's weights cannot make it so.
        double variance = LongRun(_ => 1) is > 0 and var plain ? plain : LongRun(lag => 1 - ((double)lag / horizon));
        double correction = Math.Sqrt((n + 1 - (2.0 * horizon) + (horizon * (horizon - 1.0) / n)) / n);
        return variance > 0 ? StudentT.CDF(0, 1, n - 1, -correction * mean / Math.Sqrt(variance / n)) : null;
    }
}
