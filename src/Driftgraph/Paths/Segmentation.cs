using System.Runtime.CompilerServices;
using Driftgraph.Models;

namespace Driftgraph.Paths;

/// <summary>
/// A coefficient that is constant between a few unknown dates: a product partition model (Barry and Hartigan, 1992) of
/// response = coefficient × column + standard normal noise. The likeliest dates are found by dynamic programming on a grid, and each
/// is then given its posterior between its neighbours.
/// </summary>
internal sealed class Segmentation
{
    /// <summary>A shorter stay at a new value is a shock.</summary>
    public const int ShortestStay = 8;

    private const int MostCells = 400;

    private readonly double[] information,
        scores;
    private readonly double priorMean,
        priorVariance;

    // The first row of each segment, and then the number of rows.
    private readonly int[] bounds;

    /// <param name="response">By row; NaN where it is missing.</param>
    /// <param name="column">By row.</param>
    /// <param name="priorMean">The prior mean of the coefficient in each segment.</param>
    /// <param name="priorVariance">Its prior variance.</param>
    public Segmentation(double[] response, double[] column, double priorMean, double priorVariance)
    {
        (Rows, this.priorMean, this.priorVariance) = (response.Length, priorMean, priorVariance);
        (information, scores) = (new double[Rows + 1], new double[Rows + 1]);
        for (int row = 0; row < Rows; row++)
        {
            bool seen = !double.IsNaN(response[row]);
            information[row + 1] = information[row] + (seen ? column[row] * column[row] : 0);
            scores[row + 1] = scores[row] + (seen ? column[row] * response[row] : 0);
        }

        bounds = Partition();
        foreach (int change in Enumerable.Repeat(Enumerable.Range(1, Changes), 2).SelectMany(pass => pass))
        {
            bounds[change] = DateOf(change).Quantile(0.5);
        }

        // The number of changes k has the prior 1 / (k + 1)(k + 2), and their dates are uniform.
        double constant = EvidenceOver(0, Rows) - Math.Log(2);
        LogEvidence = EvidenceOver(0, bounds[1]) - Math.Log((Changes + 1.0) * (Changes + 2));
        for (int change = 1; change <= Changes; change++)
        {
            LogEvidence +=
                DateOf(change).LogTotal - EvidenceOver(bounds[change - 1], bounds[change]) + Math.Log((double)change / Rows);
        }

        if (LogEvidence < constant)
        {
            (bounds, LogEvidence) = ([0, Rows], constant);
        }
    }

    /// <summary>For this many changes, summed over their dates, against a coefficient of zero.</summary>
    public double LogEvidence { get; }

    public int Changes => bounds.Length - 2;

    private int Rows { get; }

    /// <summary>The rows of a segment, counted from zero. Change k leads from segment k − 1 to segment k.</summary>
    public Range this[int segment] => bounds[segment]..bounds[segment + 1];

    /// <summary>The posterior of the coefficient over some rows.</summary>
    public (double Mean, double Variance) Coefficient(Range rows)
    {
        double precision = information[rows.End] - information[rows.Start] + (1 / priorVariance);
        return ((scores[rows.End] - scores[rows.Start] + (priorMean / priorVariance)) / precision, 1 / precision);
    }

    public DatePosterior DateOf(int change)
    {
        var (from, to) = (bounds[change - 1], bounds[change + 1]);
        double[] logs = new double[to - from - (2 * ShortestStay) + 1];
        for (int k = 0, row = from + ShortestStay; k < logs.Length; k++, row++)
        {
            logs[k] = EvidenceOver(from, row) + EvidenceOver(row, to);
        }

        return new DatePosterior(from + ShortestStay, logs);
    }

    /// <summary>The path through some value for each segment, averaged over the dates.</summary>
    public Band Path(Func<Range, (double Mean, double Variance)> valueOver)
    {
        var values = Enumerable.Range(0, Changes + 1).Select(segment => valueOver(this[segment])).ToArray();
        var dates = Enumerable.Range(1, Changes).Select(DateOf).ToArray();
        var band = new Band(new float[Rows], new float[Rows]);
        for (int row = 0, segment = 0; row < Rows; row++)
        {
            segment += row == bounds[segment + 1] ? 1 : 0;
            double early = segment > 0 ? 1 - dates[segment - 1].By(row) : 0,
                late = segment < Changes ? dates[segment].By(row) : 0,
                mean = 0,
                square = 0;
            foreach (var (offset, weight) in (ReadOnlySpan<(int, double)>)[(-1, early), (0, 1 - early - late), (1, late)])
            {
                var value = values[Math.Clamp(segment + offset, 0, Changes)];
                (mean, square) = (mean + (weight * value.Mean), square + (weight * ((value.Mean * value.Mean) + value.Variance)));
            }

            (band.Means[row], band.Deviations[row]) = ((float)mean, (float)Math.Sqrt(Math.Max(square - (mean * mean), 0)));
        }

        return band;
    }

    /// <summary>For a constant coefficient over some rows, against none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double EvidenceOver(int from, int to)
    {
        double precision = information[to] - information[from] + (1 / priorVariance),
            pull = scores[to] - scores[from] + (priorMean / priorVariance);
        return 0.5 * ((pull * pull / precision) - (priorMean * priorMean / priorVariance) - Math.Log(priorVariance * precision));
    }

    /// <summary>Each change pays for its date, which is seldom known to better than the shortest stay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Partition()
    {
        int cells = Math.Clamp(Rows / (ShortestStay / 2), 1, MostCells);
        int[] cuts = [.. Enumerable.Range(0, cells + 1).Select(cut => (int)((long)cut * Rows / cells))],
            previous = new int[cells + 1];
        double[] best = new double[cells + 1];
        for (int last = 1; last <= cells; last++)
        {
            best[last] = double.NegativeInfinity;
            for (int first = 0; cuts[last] - cuts[first] >= ShortestStay; first++)
            {
                double total = best[first] + EvidenceOver(cuts[first], cuts[last]);
                (best[last], previous[last]) = total > best[last] ? (total, first) : (best[last], previous[last]);
            }

            best[last] -= Math.Log((double)Rows / ShortestStay);
        }

        List<int> found = [cells];
        while (found[^1] > 0)
        {
            found.Add(previous[found[^1]]);
        }

        return [.. found.Select(cut => cuts[cut]).Reverse()];
    }
}

/// <summary>The posterior of a change's first row.</summary>
internal sealed class DatePosterior
{
    private readonly int first;
    private readonly double[] cumulative;

    /// <param name="first">The earliest row that it may be.</param>
    /// <param name="logs">The log evidence for that row and each later one.</param>
    public DatePosterior(int first, double[] logs)
    {
        double top = logs.Max(),
            sum = 0;
        (this.first, cumulative) = (first, Array.ConvertAll(logs, log => sum += Math.Exp(log - top)));
        LogTotal = top + Math.Log(sum);
    }

    public double LogTotal { get; }

    /// <summary>The probability that the change has come by a row.</summary>
    public double By(int row) => row < first ? 0 : cumulative[Math.Min(row - first, cumulative.Length - 1)] / cumulative[^1];

    public int Quantile(double share) => first + Array.FindIndex(cumulative, sum => sum >= share * cumulative[^1]);
}
