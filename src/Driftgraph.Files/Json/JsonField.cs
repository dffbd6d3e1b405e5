using System.Text.Json;

namespace Driftgraph.Files.Json;

/// <summary>
/// A value in a JSON document. One that is not what is asked for throws <see cref="InvalidDataException"/>, naming its place.
/// </summary>
internal readonly struct JsonField(JsonElement element, string place = "")
{
    public bool IsNull => element.ValueKind == JsonValueKind.Null;

    public string Text
    {
        get
        {
            try
            {
                return element.GetString() ?? throw Fault("should be text");
            }
            catch (InvalidOperationException)
            {
                throw Fault("should be valid text");
            }
        }
    }

    public bool Flag =>
        element.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? element.GetBoolean()
            : throw Fault("should be true or false");

    public JsonField this[string name] => Optional(name) ?? throw Fault($"lacks '{name}'");

    /// <summary>Null if the member is absent or null.</summary>
    public JsonField? Optional(string name) =>
        element.ValueKind != JsonValueKind.Object ? throw Fault("should be an object")
        : element.TryGetProperty(name, out var member) && member.ValueKind != JsonValueKind.Null
            ? new JsonField(member, $"{place}.{name}")
        : null;

    public double Number(double least, double most) =>
        IsNumber(element, least, most, out double number)
            ? number
            : throw Fault(FormattableString.Invariant($"should be a number from {least} to {most}"));

    public int Integer(int least, int most) => (int)Long(least, most);

    public long Long(long least, long most) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetInt64(out long number) && number >= least && number <= most
            ? number
            : throw Fault($"should be a whole number from {least} to {most}");

    public TEnum Choice<TEnum>()
        where TEnum : struct, Enum
    {
        string text = Text;
        return Array.Exists(Enum.GetNames<TEnum>(), name => name.Equals(text, StringComparison.OrdinalIgnoreCase))
            ? Enum.Parse<TEnum>(text, ignoreCase: true)
            : throw Fault($"cannot be '{text}'");
    }

    public T[] List<T>(Func<JsonField, T> read, int? length = null) => List((item, _) => read(item), length);

    public T[] List<T>(Func<JsonField, int, T> read, int? length = null)
    {
        var items = new T[Length(length)];
        int index = 0;
        foreach (var item in element.EnumerateArray())
        {
            items[index] = read(new JsonField(item, $"{place}[{index}]"), index++);
        }

        return items;
    }

    public double[] Numbers(double least, double most, int? length = null)
    {
        // Paths are long, so a place is spelled out only for a fault.
        double[] numbers = new double[Length(length)];
        int index = 0;
        foreach (var item in element.EnumerateArray())
        {
            numbers[index] = IsNumber(item, least, most, out double number)
                ? number
                : new JsonField(item, $"{place}[{index}]").Number(least, most);
            index++;
        }

        return numbers;
    }

    /// <summary>A list of numbers, or one number that stands for them all.</summary>
    public double[] NumbersOrConstant(double least, double most, int length) =>
        element.ValueKind == JsonValueKind.Array
            ? Numbers(least, most, length)
            : [.. Enumerable.Repeat(Number(least, most), length)];

    public void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw Fault(otherwise);
        }
    }

    public InvalidDataException Fault(string what) => new($"{(place.Length > 0 ? place[1..] : "the top level")} {what}");

    private static bool IsNumber(JsonElement item, double least, double most, out double number)
    {
        number = 0;
        return item.ValueKind == JsonValueKind.Number && item.TryGetDouble(out number) && number >= least && number <= most;
    }

    private int Length(int? expected) =>
        element.ValueKind != JsonValueKind.Array ? throw Fault("should be a list")
        : element.GetArrayLength() is var length && length != (expected ?? length)
            ? throw Fault($"should have {expected} entries, not {length}")
        : length;
}
