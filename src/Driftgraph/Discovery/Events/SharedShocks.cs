using Driftgraph.Filtering;
using Driftgraph.Readings;
using MathNet.Numerics;

namespace Driftgraph.Discovery.Events;

/// <summary>
/// Rows in which many variables are far out at once, each in both views of a <see cref="DenseFit"/>, and more of them than their
/// own tails would bring together by chance.
/// </summary>
internal sealed class SharedShocks
{
    // In standard deviations of the rows around.
    private const double FarOut = 4;

    private const double FalseAlarms = 0.005;

    // The rows on either side that say what is usual, so that a turbulent stretch is no run of shocks.
    private const int Surroundings = 15;

    // A shock is also in the lags of the rows that follow. They are left out until it has faded, by this factor a row.
    private const double Fading = 0.5;

    private readonly StandardisedData data;

    // By witness, then row: how far out it is in the view in which that is least.
    private readonly double[][] sizes;

    /// <param name="data">The data.</param>
    /// <param name="witnesses">The variables that can show a shock.</param>
    /// <param name="views">By witness, its residuals.</param>
    public SharedShocks(StandardisedData data, int[] witnesses, Views[] views)
    {
        this.data = data;
        sizes = Array.ConvertAll(views, InBoth);
        int[][] touched = [.. Enumerable.Range(0, data.Rows).Select(Touched)];
        int quorum = Quorum(witnesses.Length);
        int[] ordinary = [.. Enumerable.Range(0, data.Rows).Where(row => touched[row].Length < quorum)];
        bool[] shocked = [.. touched.Select((some, row) => some.Length >= quorum && Chance(some, row, ordinary) < FalseAlarms)];
        double[] peaks = Bridged([
            .. shocked.Select((shock, row) => shock ? touched[row].Max(witness => views[witness].MarginalSizes[row]) : 0),
        ]);
        Scales = Silencing(peaks);
        Episodes =
        [
            .. Episode
                .Runs(data.Recordings, row => peaks[row] > 0)
                .Select(run => new Episode(
                    SharedEventKind.Shock,
                    run.First,
                    LastAway(run.First, run.Last, witnesses),
                    [.. touched[run.First..(run.Last + 1)].SelectMany(some => some).Distinct().Select(w => witnesses[w])]
                )),
        ];
    }

    public Episode[] Episodes { get; }

    /// <summary>By row, a scale of noise that silences each shock and its aftermath; one elsewhere.</summary>
    public double[] Scales { get; }

    /// <summary>
    /// Scales that keep possible shocks out of a first fit, which would otherwise explain them by links and by each other.
    /// </summary>
    /// <param name="changes">By witness, the <see cref="Sizes"/> of its changes from row to row.</param>
    public static double[] Suspected(double[][] changes)
    {
        double Scale(int row)
        {
            double[] far = [.. changes.Select(own => own[row]).Where(size => size > FarOut)];
            return far.Length >= Quorum(changes.Length) ? far.Max() : 0;
        }

        return Silencing(changes[0].Select((_, row) => Scale(row)));
    }

    /// <summary>Most of a few variables, and over a quarter of many.</summary>
    private static int Quorum(int witnesses) => 1 + Math.Min(witnesses / 2, 2 + (witnesses / 4));

    /// <summary>A fall and a return that come close together are one shock, with the rows between them.</summary>
    private static double[] Bridged(double[] peaks)
    {
        int[] rows = [.. Enumerable.Range(0, peaks.Length).Where(row => peaks[row] > 0)];
        foreach (var (earlier, later) in rows.Zip(rows.Skip(1)).Where(pair => pair.Second - pair.First < BreakScan.ShortestStay))
        {
            peaks.AsSpan(earlier..later).Fill(peaks[earlier]);
        }

        return peaks;
    }

    private static double[] Silencing(IEnumerable<double> shocks)
    {
        double echo = 0;
        double Next(double shock)
        {
            double before = echo;
            echo = Math.Max(shock, Fading * echo);
            return Math.Max(shock, before) > FarOut ? Math.Max(echo, Design.SilencingScale) : 1;
        }

        return [.. shocks.Select(Next)];
    }

    /// <summary>The last row of a run in which the values are away from where they were. Their return is a surprise too.</summary>
    private int LastAway(int first, int last, int[] witnesses)
    {
        double[] steps = Array.ConvertAll(witnesses, v => Sizes.Deviation(DenseFit.Changes(data, v)));
        int Away(int row) =>
            witnesses.Where((v, w) => Math.Abs(data.Values(v)[row] - data.Values(v)[first - 1]) > FarOut / 2 * steps[w]).Count();
        while (last > first && Away(last) < Quorum(witnesses.Length))
        {
            last--;
        }

        return last;
    }

    private double[] InBoth(Views own) =>
        [
            .. own.MarginalSizes.Select(
                (size, row) =>
                    Math.Min(size, own.PartialSizes[row]) > FarOut && !own.IsPassedOn(row)
                        ? Math.Min(Locally(own.MarginalSizes, row), Locally(own.PartialSizes, row))
                        : 0
            ),
        ];

    private double Locally(double[] series, int row)
    {
        double[] around = series[Math.Max(0, row - Surroundings)..Math.Min(data.Rows, row + Surroundings + 1)];
        return series[row] / Math.Max(1, Sizes.Median(around) / Sizes.NormalMedian);
    }

    private int[] Touched(int row) => [.. Enumerable.Range(0, sizes.Length).Where(witness => sizes[witness][row] > FarOut)];

    /// <summary>How many such rows to expect by chance, from how often each variable goes even half as far on its own.</summary>
    private double Chance(int[] touched, int row, int[] ordinary)
    {
        double LogRate(double[] own) =>
            Math.Log((ordinary.Count(other => own[other] > Math.Max(FarOut, own[row] / 2)) + 0.5) / (ordinary.Length + 1));
        return data.Rows
            * Math.Exp(SpecialFunctions.BinomialLn(sizes.Length, touched.Length) + touched.Sum(w => LogRate(sizes[w])));
    }
}
