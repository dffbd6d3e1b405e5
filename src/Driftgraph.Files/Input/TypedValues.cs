using System.Globalization;

namespace Driftgraph.Files.Input;

/// <summary>A time on a zone's clock, and how far that clock is ahead of UTC.</summary>
internal readonly record struct ZonedTime(DateTime Local, TimeSpan Offset);

/// <summary>A number that a sheet shows as a percentage.</summary>
internal readonly record struct Percentage(double Fraction);

/// <summary>Spells the values of workbooks and Parquet files as a text file would, so that one reader serves all.</summary>
internal static class TypedValues
{
    private const string Timestamp = "yyyy-MM-ddTHH:mm:ss.FFFFFFF";

    public static string Spell(object? value) =>
        value switch
        {
            bool flag => flag ? "1" : "0",
            DateTime date => date.ToString(
                date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : Timestamp,
                CultureInfo.InvariantCulture
            ),
            ZonedTime(var local, var offset) => local.ToString(Timestamp, CultureInfo.InvariantCulture)
                + offset.ToString(offset < TimeSpan.Zero ? @"\-hh\:mm" : @"\+hh\:mm", CultureInfo.InvariantCulture),
            TimeSpan elapsed => Elapsed(elapsed),

            // A sheet keeps fifteen digits, and the product's rounding error lies beyond them.
            Percentage(var fraction) => FormattableString.Invariant($"{100 * fraction:G15}%"),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>Whether a point in the value's spelling is sure to be a decimal mark.</summary>
    public static bool IsFraction(object? value) => value is double or float or Percentage;

    private static string Elapsed(TimeSpan elapsed)
    {
        var (hours, rest) = Math.DivRem(elapsed.Ticks, TimeSpan.TicksPerHour);
        return FormattableString.Invariant(
            $"{(elapsed < TimeSpan.Zero ? "-" : "")}{Math.Abs(hours):00}:{new TimeOnly(Math.Abs(rest)):mm:ss.FFFFFFF}"
        );
    }
}
