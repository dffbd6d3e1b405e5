using Driftgraph.Data;
using Driftgraph.Files.Input;

namespace Driftgraph.Files.Tables;

/// <summary>A table, and all there is to say about how it was read.</summary>
internal sealed record TableReading(SeriesTable Table, IReadOnlyList<string> Sources, Remarks Remarks)
{
    public Frequency Frequency => Table.Recordings[0].Time.Frequency;

    /// <summary>The earliest time of any recording.</summary>
    public string Start => Frequency.Format(Table.Recordings.Min(recording => recording.Time.Times[0]));

    /// <summary>The latest time of any recording.</summary>
    public string End => Frequency.Format(Table.Recordings.Max(recording => recording.Time.Times[^1]));

    /// <summary>What was read, in a sentence, and one more for each kind of aggregated series.</summary>
    public string Summary()
    {
        string source = Sources.Count == 1 ? Sources[0] : $"{Sources.Count} files";
        string recordings = Table.Recordings.Count > 1 ? $" in {Table.Recordings.Count} recordings" : "";
        string spacing = char.IsAsciiDigit(Frequency.ToString()[0]) ? $"every {Frequency}" : $"{Frequency}";
        string times = Frequency.Unit == TimeUnit.Row ? "no time column" : $"{spacing}, {Start} to {End}";
        string gaps = Table.Gaps is > 0 and var count ? $", {Messages.Count(count, "gap")}" : "";
        return $"Read {Messages.Count(Table.Rows, "row")} of {Table.Names.Count} series{recordings} from {source}: "
            + $"{times}{gaps}."
            + string.Concat(
                Table
                    .Names.Where(Table.Aggregations.ContainsKey)
                    .GroupBy(name => (Table.Aggregations[name].Frequency, Table.Aggregations[name].Rule))
                    .Select(names =>
                        $" {NameLookup.List(names)} {(names.Count() > 1 ? "are" : "is")} {names.Key.Frequency}, each figure "
                        + $"the {Aggregation.Word(names.Key.Rule)} of its period's rows (--aggregate)."
                    )
            );
    }

    /// <summary>Leaves out, with a warning, the series that have a name but not one value.</summary>
    public TableReading WithoutEmptySeries()
    {
        var empty = Enumerable
            .Range(0, Table.Names.Count)
            .ToLookup(column => !Table.Column(column).ContainsAnyExcept(double.NaN));
        if (!empty[true].Any() || !empty[false].Any())
        {
            return this;
        }

        Remarks.Warnings.Add($"Left out {NameLookup.List(empty[true].Select(column => Table.Names[column]))}, having no values.");
        return this with { Table = Table.Select([.. empty[false]]) };
    }
}
