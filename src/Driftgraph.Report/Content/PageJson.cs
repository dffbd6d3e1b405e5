using System.Runtime.InteropServices;
using System.Text.Json;
using Driftgraph.Data;

namespace Driftgraph.Report.Content;

/// <summary>Numbers and times in the forms that the page's scripts read.</summary>
internal static class PageJson
{
    /// <summary>Writes the numbers' bytes in base 64, which is shorter and quicker than digits and can carry NaN.</summary>
    public static void WritePacked(this Utf8JsonWriter json, string name, ReadOnlySpan<double> numbers) =>
        json.WriteBase64String(name, MemoryMarshal.AsBytes(numbers));

    /// <summary>
    /// Writes each estimate's mean, lower end and upper end in turn, in single precision, as multiples of a unit.
    /// </summary>
    public static void WriteBand(this Utf8JsonWriter json, string name, int count, Func<int, Estimate> estimateAt, double unit)
    {
        float[] numbers = new float[3 * count];
        for (int i = 0; i < count; i++)
        {
            var (mean, lower, upper) = estimateAt(i);
            numbers[3 * i] = (float)(mean / unit);
            numbers[(3 * i) + 1] = (float)(lower / unit);
            numbers[(3 * i) + 2] = (float)(upper / unit);
        }

        json.WriteStartObject(name);
        json.WriteNumber("unit", unit);
        json.WriteBase64String("values", MemoryMarshal.AsBytes(numbers.AsSpan()));
        json.WriteEndObject();
    }

    /// <summary>A row's time as JavaScript counts it, in milliseconds since 1970, or its plain number.</summary>
    public static double Instant(this TimeAxis time, int row)
    {
        long value = time.TimeOf(row);
        return time.Frequency.IsDated
            ? (double)(value - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMillisecond
            : (double)value / Frequency.One;
    }

    /// <summary>Writes the times of <paramref name="count"/> rows.</summary>
    public static void WriteTimes(this Utf8JsonWriter json, string name, TimeAxis time, int count, Func<int, int> rowAt)
    {
        double[] instants = new double[count];
        for (int i = 0; i < count; i++)
        {
            instants[i] = time.Instant(rowAt(i));
        }

        json.WritePacked(name, instants);
    }
}
