using System.Globalization;
using System.Numerics;
using Apache.Arrow;
using Apache.Arrow.Arrays;
using Apache.Arrow.Types;
using NodaTime;

namespace Driftgraph.Files.Input;

/// <summary>Turns Arrow's arrays into the values that <see cref="Grid.AddValue"/> takes.</summary>
internal static class ArrowValues
{
    /// <exception cref="NotSupportedException">It is no number, time or text, or its zone is unknown.</exception>
    public static void RequireReadable(IArrowType type)
    {
        switch (type)
        {
            case DictionaryType dictionary:
                RequireReadable(dictionary.ValueType);
                break;
            case TimestampType timestamps:
                _ = ZoneOf(timestamps);
                break;
            case NumberType or BooleanType or NullType or DateType or TimeBasedType:
            case Decimal32Type or Decimal64Type or Decimal128Type or Decimal256Type:
            case StringType or LargeStringType or StringViewType:
                break;
            default:
                throw new NotSupportedException($"values of type {type.Name}");
        }
    }

    public static IEnumerable<object?> Of(IArrowArray array)
    {
        var valueAt = Reader(array);
        return Enumerable.Range(0, array.Length).Select(row => array is NullArray || array.IsNull(row) ? null : valueAt(row));
    }

    /// <summary>The date some ticks after 1970 began; or a text that says why there is none.</summary>
    public static object DateOf(Int128 unixTicks) =>
        unixTicks + DateTime.UnixEpoch.Ticks is var ticks && ticks >= 0 && ticks <= DateTime.MaxValue.Ticks
            ? new DateTime((long)ticks)
            : "a date outside the years 1 to 9999";

    private static Func<int, object?> Reader(IArrowArray array) =>
        array switch
        {
            DictionaryArray codes => Lookup([.. Of(codes.Dictionary)], Reader(codes.Indices)),
            TimestampArray times => Timestamps(times, (TimestampType)times.Data.DataType),
            Date32Array dates => row => DateOf((Int128)dates.Values[row] * TimeSpan.TicksPerDay),
            Date64Array dates => row => DateOf((Int128)dates.Values[row] * TimeSpan.TicksPerMillisecond),
            PrimitiveArray<int> counts when array.Data.DataType is TimeBasedType type => row =>
                Span(counts.Values[row], type.Unit),
            PrimitiveArray<long> counts when array.Data.DataType is TimeBasedType type => row =>
                Span(counts.Values[row], type.Unit),
            Decimal32Array decimals => row => Unscaled(decimals, row, decimals.Scale),
            Decimal64Array decimals => row => Unscaled(decimals, row, decimals.Scale),
            Decimal128Array decimals => row => Unscaled(decimals, row, decimals.Scale),
            Decimal256Array decimals => row => Unscaled(decimals, row, decimals.Scale),
            HalfFloatArray halves => row => (double)halves.Values[row],
            IReadOnlyList<string> texts => row => texts[row],
            BooleanArray flags => row => flags.GetValue(row),
            DoubleArray numbers => Numbers(numbers),
            FloatArray numbers => Numbers(numbers),
            Int8Array numbers => Numbers(numbers),
            Int16Array numbers => Numbers(numbers),
            Int32Array numbers => Numbers(numbers),
            Int64Array numbers => Numbers(numbers),
            UInt8Array numbers => Numbers(numbers),
            UInt16Array numbers => Numbers(numbers),
            UInt32Array numbers => Numbers(numbers),
            UInt64Array numbers => Numbers(numbers),
            NullArray => _ => null,
            _ => throw new NotSupportedException($"values of type {array.Data.DataType.Name}"),
        };

    private static Func<int, object?> Numbers<T>(PrimitiveArray<T> numbers)
        where T : struct, IEquatable<T> => row => numbers.Values[row];

    private static Func<int, object?> Lookup(object?[] dictionary, Func<int, object?> codeAt) =>
        row => dictionary[Convert.ToInt32(codeAt(row), CultureInfo.InvariantCulture)];

    /// <summary>A whole number keeps all its digits, since it may be an identifier.</summary>
    private static object Unscaled(FixedSizeBinaryArray decimals, int row, int scale)
    {
        var digits = new BigInteger(decimals.GetBytes(row));
        return scale == 0
            ? digits
            : double.Parse(FormattableString.Invariant($"{digits}e{-scale}"), CultureInfo.InvariantCulture);
    }

    private static Func<int, object?> Timestamps(TimestampArray times, TimestampType type)
    {
        var zone = ZoneOf(type);
        return row =>
        {
            var ticks = Ticks(times.Values[row], type.Unit);
            var date = DateOf(ticks);
            return zone is not null && date is DateTime utc ? InZone(utc, zone) : date;
        };
    }

    private static object InZone(DateTime utc, DateTimeZone zone)
    {
        var exact = zone.GetUtcOffset(Instant.FromDateTimeUtc(DateTime.SpecifyKind(utc, DateTimeKind.Utc))).ToTimeSpan();

        // Before standard time an offset had seconds, which pytz rounds off. Undoing that keeps midnight on its own day.
        var offset = TimeSpan.FromMinutes(Math.Round(exact.TotalMinutes, MidpointRounding.AwayFromZero));
        var date = DateOf(utc.Ticks - DateTime.UnixEpoch.Ticks + (utc.Second == 0 ? offset : exact).Ticks);
        return date is DateTime local ? new ZonedTime(local, offset) : date;
    }

    /// <summary>Arrow gives a zone by its name in the tz database, or as a fixed offset.</summary>
    private static DateTimeZone? ZoneOf(TimestampType type) =>
        type.Timezone switch
        {
            null or "" => null,
            "UTC" or "utc" or "Z" => DateTimeZone.Utc,
            ['+' or '-', ..] text when NodaTime.Text.OffsetPattern.GeneralInvariant.Parse(text) is { Success: true } offset =>
                DateTimeZone.ForOffset(offset.Value),
            var name => DateTimeZoneProviders.Tzdb.GetZoneOrNull(name)
                ?? throw new NotSupportedException($"the time zone '{Messages.Excerpt(name)}' is not in the tz database"),
        };

    private static TimeSpan Span(long count, TimeUnit unit) => new(long.CreateSaturating(Ticks(count, unit)));

    private static Int128 Ticks(Int128 count, TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Second => count * TimeSpan.TicksPerSecond,
            TimeUnit.Millisecond => count * TimeSpan.TicksPerMillisecond,
            TimeUnit.Microsecond => count * TimeSpan.TicksPerMicrosecond,
            _ => count / TimeSpan.NanosecondsPerTick,
        };
}
