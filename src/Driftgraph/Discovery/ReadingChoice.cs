using Driftgraph.Data;
using Driftgraph.Discovery.Search;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Discovery;

/// <summary>
/// Chooses how each column is read, from its own past and before any search, so that every graph is scored against the same
/// measure.
/// </summary>
internal sealed class ReadingChoice(SeriesTable table, FitOptions options, Workers workers)
{
    // A variable that is no more skewed than this keeps its scale unasked.
    private const double LeastSkewness = 0.3;

    // The nats by which another scale must win.
    private const double LeastEvidence = 5;

    private const int EnoughRows = 2500;

    /// <summary>By the table's column.</summary>
    /// <exception cref="InputException">An option names no column, or does not suit its values.</exception>
    public Reading[] Run()
    {
        var (kinds, scales) = (ByColumn(options.Readings, "--reading"), ByColumn(options.Scales, "--scale"));
        return workers.Map(table.Names.Count, column => Choose(column, kinds[column], scales[column]));
    }

    /// <summary>A name may have a <c>*</c> for any characters. One without wins over one with, and a longer over a shorter.</summary>
    private T?[] ByColumn<T>(IReadOnlyDictionary<string, T> choices, string place)
        where T : struct, Enum
    {
        var all = options.Knowledge.AllColumns ?? table.Names;
        var chosen = new Dictionary<string, T>();
        foreach (var (name, choice) in choices.OrderBy(each => !each.Key.Contains('*')).ThenBy(each => each.Key.Length))
        {
            Require.That(Enum.IsDefined(choice), $"{place}: there is no kind {choice}.");
            int[] matches =
                name.Contains('*') && NameLookup.MatchesOfPattern(all, name) is [_, ..] some
                    ? some
                    : [NameLookup.IndexOf(all, name, place)];
            Array.ForEach(matches, match => chosen[all[match]] = choice);
        }

        return [.. table.Names.Select(name => chosen.TryGetValue(name, out var choice) ? choice : (T?)null)];
    }

    private Reading Choose(int column, ReadingKind? kind, ScaleKind? scale)
    {
        var (name, values) = (table.Names[column], new RecordedValues(table.Column(column).ToArray()));
        var reading = (kind is null or ReadingKind.Binary ? TwoStates.In(table.Column(column), values.Sorted) : null)
            ?? values.As(kind ?? values.Kind)
            ?? throw new InputException(
                $"--reading: '{name}' "
                    + (kind == ReadingKind.Binary ? "has more than two values" : "is not made of whole steps from zero")
                    + ". Choose another kind, or leave it to be found."
            );
        if (scale is { } asked)
        {
            Require.That(
                asked == ScaleKind.Linear || values.Sorted[0] >= 0,
                $"--scale: '{name}' has negative values, so only a linear scale suits it."
            );
            return reading.On(Scale.For(asked, values.Sorted));
        }

        bool mayStretch =
            values.Sorted[0] >= 0 && !double.IsFinite(reading.Bounds.High) && values.Sorted.Skewness() > LeastSkewness;
        return mayStretch ? BestScale(Sample(table.Select([column]), values.Sorted[^1]), reading, values.Sorted) : reading;
    }

    /// <summary>Of a long column, the rows around its greatest value, where scales differ most, if enough of them are there.</summary>
    private static SeriesTable Sample(SeriesTable column, double greatest)
    {
        if (column is not { Recordings.Count: 1, Rows: > EnoughRows })
        {
            return column;
        }

        int start = Math.Clamp(column.Column(0).IndexOf(greatest) - (EnoughRows / 2), 0, column.Rows - EnoughRows);
        var part = column.Slice(start, EnoughRows);
        return 2 * part.Column(0).Count(double.NaN) < EnoughRows && DataChecks.ColumnFault(part, 0) is null ? part : column;
    }

    /// <summary>A count starts from its square root, on which Poisson noise is nearly normal and of one size at any rate.</summary>
    private Reading BestScale(SeriesTable column, Reading linear, double[] sorted)
    {
        var usual = linear.Kind == ReadingKind.Count ? ScaleKind.Sqrt : ScaleKind.Linear;
        Reading On(ScaleKind kind) => linear.On(Scale.For(kind, sorted));
        var best = (Kind: usual, LogEvidence: Evidence(column, On(usual)).LogEvidence + LeastEvidence);
        foreach (var kind in Enum.GetValues<ScaleKind>().Except([usual]))
        {
            var (logEvidence, structure) = Evidence(column, On(kind));
            best = logEvidence > best.LogEvidence && IsMoreThanShape(structure) ? (kind, logEvidence) : best;
        }

        return On(best.Kind);
    }

    /// <summary>
    /// A skewed variable with no memory fits a mixture on any scale, and a little better on one that squeezes its tail.
    /// That says nothing of the scale on which it acts.
    /// </summary>
    private static bool IsMoreThanShape(Structure structure) =>
        structure.NoiseComponents == 1 || structure.Terms.Length > 1 || structure.Terms[0].Drifts;

    /// <summary>The evidence for a column's best account of itself, as a density in its own units.</summary>
    private (double LogEvidence, Structure Structure) Evidence(SeriesTable column, Reading reading)
    {
        var single = workers with { Threads = 1 };
        var data = new StandardisedData(column, readings: [reading]);
        var rules = SearchRules.Of(options with { Knowledge = new() }, (_, _) => EdgeRule.Free, data, single);
        var scored = GraphSearch.Alone(data, rules, single);
        var (response, cells) = (data.Response(0), data.Cells(0));
        double logJacobian = Enumerable
            .Range(0, data.Rows)
            .Where(row => !double.IsNaN(response[row]) && (cells?[row].IsPoint ?? true))
            .Sum(row => -Math.Log(data.UnitsAt(0, row).RawPerUnit(response[row])));
        return (scored.LogEvidence + logJacobian, scored.Structure);
    }
}
