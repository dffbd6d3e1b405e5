using System.Text.Json;

namespace Driftgraph.Files.Json;

/// <summary>Shorthands for lists and optional numbers.</summary>
internal static class JsonWriting
{
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteObject(this Utf8JsonWriter json, string name, Action writeMembers)
    {
        json.WriteStartObject(name);
        writeMembers();
        json.WriteEndObject();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    /// <summary>NaN is written as null.</summary>
    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<double> numbers)
    {
        json.WriteStartArray(name);
        foreach (double number in numbers)
        {
            if (double.IsNaN(number))
            {
                json.WriteNullValue();
            }
            else
            {
                json.WriteNumberValue(number);
            }
        }

        json.WriteEndArray();
    }

    /// <summary>JSON has no infinity or NaN, so they are written as null too.</summary>
    public static void WriteNumberOrNull(this Utf8JsonWriter json, string name, double? number)
    {
        if (number is { } value && double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    public static void WriteChoice(this Utf8JsonWriter json, string name, Enum? choice) =>
        json.WriteString(name, Spelling(choice));

    /// <summary>How every result file writes a choice.</summary>
    public static string? Spelling(Enum? choice) =>
        choice is null ? null : JsonNamingPolicy.CamelCase.ConvertName(choice.ToString());

    public static void WriteEdge(this Utf8JsonWriter json, Edge edge)
    {
        json.WriteString("cause", edge.Cause);
        json.WriteString("effect", edge.Effect);
        json.WriteNumber("lag", edge.Lag);
    }

    public static void WriteScores(this Utf8JsonWriter json, BacktestScore score)
    {
        json.WriteNumber("rmse", score.Rmse);
        json.WriteNumber("crps", score.Crps);
        json.WriteNumber("logScore", score.LogScore);
        json.WriteNumber("coverage", score.Coverage);
        json.WriteNumberOrNull("wilcoxon", score.Wilcoxon);
        json.WriteNumberOrNull("dieboldMariano", score.DieboldMariano);
    }

    public static void WriteEstimate(this Utf8JsonWriter json, Estimate estimate)
    {
        json.WriteNumber("mean", estimate.Mean);
        json.WriteNumber("lower", estimate.Lower);
        json.WriteNumber("upper", estimate.Upper);
    }
}
