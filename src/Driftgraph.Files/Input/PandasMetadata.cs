using System.Text.Json;
using System.Text.Json.Nodes;
using Apache.Arrow;
using Apache.Arrow.Types;

namespace Driftgraph.Files.Input;

/// <summary>What pandas records beside a Parquet file's schema: which columns are its index, and which count periods.</summary>
internal sealed class PandasMetadata
{
    private const string PeriodType = "period[";

    private readonly HashSet<string> index = [];
    private readonly Dictionary<string, string> frequencies = [];

    /// <param name="json">The file's entry <c>pandas</c>, if it has one.</param>
    /// <exception cref="JsonException">It is damaged.</exception>
    public PandasMetadata(string? json)
    {
        var root = json is null ? null : JsonNode.Parse(json);

        // An index that only counts the rows is described by an object, and has no column.
        index.UnionWith((root?["index_columns"]?.AsArray() ?? []).OfType<JsonValue>().Select(name => name.ToString()));
        foreach (var column in root?["columns"]?.AsArray() ?? [])
        {
            if (column?["numpy_type"]?.ToString() is { } type && type.StartsWith(PeriodType, StringComparison.Ordinal))
            {
                frequencies[$"{column["field_name"] ?? column["name"]}"] = type[PeriodType.Length..^1];
            }
        }
    }

    /// <summary>Whether a name is one that pandas or Dask gives to an index that has none.</summary>
    public static bool IsUnnamedIndex(string name) =>
        name == "__null_dask_index__" || name.StartsWith("__index_level_", StringComparison.Ordinal);

    public bool IsIndex(string name) => index.Contains(name) || IsUnnamedIndex(name);

    /// <summary>
    /// Null if the field does not hold periods. Tools that drop pandas' entry still keep Arrow's note of the type.
    /// </summary>
    /// <exception cref="NotSupportedException">Their frequency is unknown.</exception>
    public PandasPeriods? PeriodsOf(Field field)
    {
        string? frequency =
            field.Metadata?.GetValueOrDefault("ARROW:extension:name") == "pandas.period"
                ? JsonNode.Parse(field.Metadata["ARROW:extension:metadata"])?["freq"]?.ToString()
                : frequencies.GetValueOrDefault(field.Name);
        return frequency is not null && field.DataType is Int64Type ? new PandasPeriods(frequency) : null;
    }
}
