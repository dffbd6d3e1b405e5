using System.Globalization;

namespace Driftgraph.Files.Results;

/// <summary>Numbers as a person wants to read them.</summary>
internal static class Figures
{
    /// <summary>
    /// To the decimal place that gives <paramref name="yardstick"/> three digits; by default the number itself.
    /// </summary>
    public static string Rounded(double value, double? yardstick = null)
    {
        double size = Math.Abs(yardstick is > 0 ? yardstick.Value : value);
        int decimals = size > 0 ? 2 - (int)Math.Floor(Math.Log10(size)) : 0;
        return decimals > 8 || Math.Abs(value) >= 1e15
            ? value.ToString("0.00e0", CultureInfo.InvariantCulture)
            : (Math.Round(value, Math.Max(decimals, 0)) + 0.0).ToString(
                $"F{Math.Max(decimals, 0)}",
                CultureInfo.InvariantCulture
            );
    }

    /// <summary>A mean and its interval's ends, to the precision that the interval warrants.</summary>
    public static string[] Cells(Estimate estimate) =>
        [
            .. new[] { estimate.Mean, estimate.Lower, estimate.Upper }.Select(value =>
                Rounded(value, estimate.Upper - estimate.Lower)
            ),
        ];

    public static string Probability(double? value) =>
        value switch
        {
            null => "-",
            > 0.99 => ">0.99",
            < 0.01 => "<0.01",
            _ => value.Value.ToString("F2", CultureInfo.InvariantCulture),
        };

    public static string Percent(double share) => (100 * share).ToString("0.#", CultureInfo.InvariantCulture) + "%";
}
