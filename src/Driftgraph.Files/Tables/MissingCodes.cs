using System.Globalization;

namespace Driftgraph.Files.Tables;

/// <summary>Spots a number such as -200 or 999.9 that stands for "no value".</summary>
internal static class MissingCodes
{
    private const int FewestValues = 10;

    /// <summary>The column's least or greatest value, if it looks like a code and not like a measurement.</summary>
    public static double? Suspect(double[] values)
    {
        var (low, high, _) = Range(values, double.NaN);
        return IsCode(low, values) ? low
            : IsCode(high, values) ? high
            : null;
    }

    private static bool IsCode(double code, double[] values)
    {
        var (low, high, others) = Range(values, code);
        if (others < FewestValues || low == high || code == 0)
        {
            return false;
        }

        string digits = Math.Abs(code).ToString(CultureInfo.InvariantCulture);
        bool nines = digits.AsSpan().Count('9') >= 2 && !digits.AsSpan().ContainsAnyExcept('9', '.');
        bool repeated = values.AsSpan().Count(code) >= 3;
        double distance = Math.Max(low - code, code - high);
        bool onlyNegative =
            code < 0 && low >= 0 && (nines || (repeated && double.IsInteger(code) && distance > 0.05 * (high - low)));
        return onlyNegative || ((nines || repeated) && distance > high - low);
    }

    private static (double Low, double High, int Count) Range(double[] values, double except)
    {
        var (low, high, count) = (double.PositiveInfinity, double.NegativeInfinity, 0);
        foreach (double value in values)
        {
            if (!double.IsNaN(value) && value != except)
            {
                (low, high, count) = (Math.Min(low, value), Math.Max(high, value), count + 1);
            }
        }

        return (low, high, count);
    }
}
