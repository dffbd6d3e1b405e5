using System.Text.Json;
using Driftgraph.Files.Json;
using Driftgraph.Readings;

namespace Driftgraph.Files.Models;

/// <summary>How a variable is recorded, in a model file. Numbers are in its own units.</summary>
internal static class ReadingJson
{
    public const double LargestRaw = 1e160;

    public static void Write(Utf8JsonWriter json, Reading reading)
    {
        json.WriteChoice("kind", reading.Kind);
        json.WriteChoice("scale", reading.Scale.Kind);
        json.WriteNumber("offset", reading.Scale.Offset);
        json.WriteString("resolution", reading.Resolution.Name);
        json.WriteNumbers("steps", reading.Resolution.Numbers);
        json.WriteNumberOrNull("floor", reading.Bounds.Low);
        json.WriteNumberOrNull("ceiling", reading.Bounds.High);
    }

    /// <summary>Format 1 has no readings: every value is exact, on a linear scale.</summary>
    public static Reading Read(JsonField? field)
    {
        if (field is not { } reading)
        {
            return Reading.Plain;
        }

        var bounds = new Interval(
            reading.Optional("floor")?.Number(-LargestRaw, LargestRaw) ?? double.NegativeInfinity,
            reading.Optional("ceiling")?.Number(-LargestRaw, LargestRaw) ?? double.PositiveInfinity
        );
        reading.Require(!bounds.IsPoint, "should have its floor below its ceiling");
        return new Reading(
            reading["kind"].Choice<ReadingKind>(),
            new Scale(reading["scale"].Choice<ScaleKind>(), reading["offset"].Number(double.Epsilon, LargestRaw)),
            Resolution.Restore(reading["resolution"].Text, reading["steps"].Numbers(-LargestRaw, LargestRaw))
                ?? throw reading.Fault("does not describe a resolution"),
            bounds
        );
    }
}
