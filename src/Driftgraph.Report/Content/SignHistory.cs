namespace Driftgraph.Report.Content;

/// <summary>Consecutive rows in which a coefficient's band lies wholly on one side of zero.</summary>
/// <param name="Sign">1 above zero, -1 below.</param>
/// <param name="First">The first row.</param>
/// <param name="Last">The last row.</param>
internal sealed record ClearPeriod(int Sign, int First, int Last)
{
    public int Rows => Last - First + 1;
}

/// <summary>When an edge is clearly present, and when its sign changes.</summary>
internal sealed class SignHistory
{
    public SignHistory(int rows, Func<int, Estimate> estimateAt)
    {
        int sign = 0,
            first = 0;
        for (int row = 0; row <= rows; row++)
        {
            int next =
                row == rows
                    ? 0
                    : estimateAt(row) switch
                    {
                        { Lower: > 0 } => 1,
                        { Upper: < 0 } => -1,
                        _ => 0,
                    };
            if (next != sign)
            {
                if (sign != 0)
                {
                    Periods.Add(new ClearPeriod(sign, first, row - 1));
                }

                (sign, first) = (next, row);
            }
        }
    }

    /// <summary>In time order.</summary>
    public List<ClearPeriod> Periods { get; } = [];

    /// <summary>
    /// The periods whose sign is opposite to that of the one before. A mean that merely crosses zero does not count.
    /// </summary>
    public IEnumerable<ClearPeriod> Reversals => Periods.Where((period, i) => i > 0 && period.Sign != Periods[i - 1].Sign);

    public int RowsWith(int sign) => Periods.Sum(period => period.Sign == sign ? period.Rows : 0);

    /// <summary>The longest periods, in time order.</summary>
    public IEnumerable<ClearPeriod> Longest(int count) =>
        Periods.OrderByDescending(period => period.Rows).Take(count).OrderBy(period => period.First);
}
