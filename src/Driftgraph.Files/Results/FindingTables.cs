using Driftgraph.Files.Exports;

namespace Driftgraph.Files.Results;

/// <summary>The CSV files of what a graph holds besides its links, which docs/outputs.md describes.</summary>
internal static class FindingTables
{
    public static void Associations(TextWriter writer, CausalGraph graph)
    {
        var csv = new CsvWriter(writer);
        csv.Row("first", "second", "probability", "kind");
        foreach (var pair in graph.Associations)
        {
            csv.Text(pair.First).Text(pair.Second).Number(pair.Probability).Choice(pair.Kind).EndRow();
        }
    }

    public static void HiddenCauses(TextWriter writer, CausalGraph graph)
    {
        var csv = new CsvWriter(writer);
        csv.Row("cause", "effect");
        foreach (var (cause, effect) in graph.HiddenLinks())
        {
            csv.Row(cause, effect);
        }
    }

    /// <summary>A row for each event and each variable that it touched.</summary>
    public static void SharedEvents(TextWriter writer, CausalGraph graph)
    {
        var csv = new CsvWriter(writer);
        csv.Row("kind", "from", "to", "variable", "recording");
        foreach (var shared in graph.SharedEvents)
        {
            foreach (string variable in shared.Variables)
            {
                csv.Choice(shared.Kind).Row(shared.From, shared.To, variable, shared.Recording);
            }
        }
    }

    public static void Variables(TextWriter writer, CausalGraph graph)
    {
        var csv = new CsvWriter(writer);
        csv.Row("variable", "reading", "scale", "sensor_noise", "drifting_variance", "drifting_level", "non_gaussian");
        foreach (var variable in graph.Variables)
        {
            csv.Text(variable.Name)
                .Choice(variable.Reading)
                .Choice(variable.Scale)
                .Number(variable.SensorNoise)
                .Flag(variable.DriftingVariance)
                .Flag(variable.DriftingLevel)
                .Flag(variable.NonGaussian)
                .EndRow();
        }
    }
}
