namespace Driftgraph.Readings;

/// <summary>
/// Where a value that is taken as exact repeats, as a rounded price does, a noise variance that is free to vanish would make the
/// likelihood infinite. The variance of rounding is a floor that prevents this.
/// </summary>
internal static class NoiseFloor
{
    /// <summary>The least variance, in standardised units, under which the filter's arithmetic stays sound.</summary>
    public const double Least = 1e-8;

    /// <summary>
    /// Rounding to a step q adds the variance q² / 12. It makes about as many changes vanish as it makes equal to q, so q is
    /// read off as the size of change whose rank is the number of repeats.
    /// </summary>
    public static double Of(double[] series)
    {
        var changes = new List<double>(series.Length);
        int repeats = 0;
        for (int row = 1; row < series.Length; row++)
        {
            double change = Math.Abs(series[row] - series[row - 1]);
            repeats += change == 0 ? 1 : 0;
            if (change > 0)
            {
                changes.Add(change);
            }
        }

        if (repeats == 0 || changes.Count == 0)
        {
            return Least;
        }

        changes.Sort();
        return Math.Max(Least, Math.Pow(changes[Math.Min(repeats, changes.Count / 4)], 2) / 12);
    }
}
