using System.Runtime.CompilerServices;
using Driftgraph.Data;
using Driftgraph.Numerics;

namespace Driftgraph.Readings;

/// <summary>What takes the place of a variable's current value: as the effect to explain, and as a lag-0 cause.</summary>
internal sealed record Substitute(double[] AsEffect, Trace AsCause);

/// <summary>
/// A table as the estimators see it. Each recording is standardised on its own, and variables are numbered in an order
/// that follows from their values, so that no result can depend on the columns' order, names, units or origins.
/// </summary>
internal sealed record StandardisedData
{
    private readonly double[][] values;

    // By variable, then row; null for a variable whose values are exact.
    private readonly Interval[]?[] cells;

    /// <param name="table">The table.</param>
    /// <param name="aroundMean">See <see cref="Scaling.Of"/>.</param>
    /// <param name="workers">The means of computing.</param>
    /// <param name="readings">How each of the table's columns is recorded; exactly, on a linear scale, by default.</param>
    /// <param name="scalings">By column, then recording, scalings to use instead of the usual. They leave the variables' order alone.</param>
    public StandardisedData(
        SeriesTable table,
        bool aroundMean = false,
        Workers? workers = null,
        Reading[]? readings = null,
        Scaling[][]? scalings = null
    )
    {
        workers ??= Workers.Single;
        Table = table;
        var columns = workers
            .Map(table.Names.Count, index =>
                Standardise(table, index, readings?[index] ?? Reading.Plain, aroundMean, scalings?[index])
            )
            .OrderBy(c => c.Fingerprint)
            .ToArray();
        TableColumns = [.. columns.Select(column => column.Index)];
        Names = [.. TableColumns.Select(index => table.Names[index])];
        Units = [.. Recordings.Select((_, r) => columns.Select(column => column.Units[r]).ToArray())];
        values = [.. columns.Select(column => column.Values)];
        cells = workers.Map(Variables, CellsOf);
        Roundings = workers.Map(Variables, variable => NoiseFloor.Of(ExactValues(variable)));
        Fillers = workers.Map(Variables, variable => FillGaps(values[variable]));
        Clock = [.. Recordings.SelectMany(recording => recording.Time.Clocks(0, recording.Rows))];
    }

    private StandardisedData(StandardisedData seen, double[]?[] drawn)
    {
        T[] Each<T>(T[] known, Func<double[], int, T> of) =>
            [.. drawn.Select((series, v) => series is null ? known[v] : of(series, v))];
        T[] Extended<T>(T[] known, Func<int, T> of) => [.. drawn.Select((_, v) => v < known.Length ? known[v] : of(v))];

        (Table, Clock, NoiseScales) = (seen.Table, seen.Clock, seen.NoiseScales);
        TableColumns = Extended(seen.TableColumns, v => v);
        Names = Extended(seen.Names, v => HiddenName(v - Observed + 1));
        Units = Array.ConvertAll(seen.Units, own => Extended(own, _ => new Units(Reading.Plain, new Scaling(0, 1))));
        values = Each(seen.values, (series, _) => series);
        cells = Each(seen.cells, (_, _) => null);
        Roundings = Each(seen.Roundings, (_, _) => NoiseFloor.Least);
        Fillers = Each(seen.Fillers, (series, _) => FillGaps(series));
        Substitutes = seen.Substitutes is { } given
            ? Each(given, (series, v) => new Substitute(series, Trace.Of(Fillers[v])))
            : null;
    }

    public SeriesTable Table { get; }

    public IReadOnlyList<Recording> Recordings => Table.Recordings;

    public int Rows => Table.Rows;

    public int Variables => values.Length;

    /// <summary>The number of variables that are the table's. Any after them are hidden causes.</summary>
    public int Observed => Table.Names.Count;

    public string[] Names { get; }

    /// <summary>Each variable's column in <see cref="Table"/>. Hidden causes are numbered on from its last.</summary>
    public int[] TableColumns { get; }

    /// <summary>By recording, then variable.</summary>
    public Units[][] Units { get; }

    /// <summary>Each row's <see cref="TimeAxis.Clock"/>.</summary>
    public double[] Clock { get; }

    /// <summary>Each variable's <see cref="NoiseFloor"/>.</summary>
    public double[] Roundings { get; }

    /// <summary>By variable, then row: each value, or its stand-in if it is missing.</summary>
    public GapFiller[][] Fillers { get; init; }

    /// <summary>By variable; null if the values stand for themselves. Lagged values always do.</summary>
    public Substitute[]? Substitutes { get; init; }

    /// <summary>By row, a factor on the standard deviation of every variable's noise; null if it is one throughout.</summary>
    public double[]? NoiseScales { get; init; }

    /// <summary>These data with some variables' values drawn, and taken as exact.</summary>
    /// <param name="drawn">By variable, its values, or null to keep them. Entries beyond the table's are hidden causes.</param>
    public StandardisedData Completed(double[]?[] drawn) => new(this, drawn);

    /// <summary>A variable's values, NaN where missing.</summary>
    public ReadOnlySpan<double> Values(int variable) => values[variable];

    public Reading ReadingOf(int variable) => Units[0][variable].Reading;

    /// <summary>How a variable's figures stand for several rows each; null if they do not.</summary>
    public Aggregation? PeriodsOf(int variable) => variable < Observed ? Table.AggregationOf(TableColumns[variable]) : null;

    public Units UnitsAt(int variable, int row)
    {
        var (low, high) = (0, Recordings.Count - 1);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = row < Recordings[middle].End ? (low, middle) : (middle + 1, high);
        }

        return Units[low][variable];
    }

    /// <summary>A variable's correlation with its previous row.</summary>
    public double Persistence(int variable) => Fillers[variable][0].Persistence;

    /// <summary>
    /// The values that every mechanism of a variable must explain, whatever its terms; NaN elsewhere.
    /// A recording's first row only serves as the past of the next.
    /// </summary>
    public double[] Response(int variable)
    {
        double[] response = [.. Substitutes?[variable].AsEffect ?? values[variable]];
        foreach (var recording in Recordings)
        {
            response[recording.Start] = double.NaN;
        }

        return response;
    }

    /// <summary>Substitutes that change nothing yet, and are free to be written to.</summary>
    public Substitute[] CopyOfSubstitutes() =>
        [
            .. Fillers.Select(
                (rows, v) =>
                    new Substitute(
                        Response(v),
                        Substitutes?[v].AsCause is var (drawn, doubts) ? new([.. drawn], [.. doubts]) : Trace.Of(rows)
                    )
            ),
        ];

    /// <summary>By row, the underlying values that <see cref="Response"/> stands for; null if it is exact.</summary>
    public Interval[]? Cells(int variable)
    {
        if (Substitutes?[variable].AsEffect is not { } substitute || cells[variable] is not { } recorded)
        {
            return cells[variable];
        }

        Interval Moved(Interval cell, int row) =>
            substitute[row] - values[variable][row] is var shift && double.IsNaN(shift)
                ? UnitsAt(variable, row).Cell(substitute[row])
                : new Interval(cell.Low + shift, cell.High + shift);
        return [.. recorded.Select(Moved)];
    }

    /// <summary>
    /// A variable from <paramref name="oldestLag"/> rows before a recording to <paramref name="newestLag"/> rows before its end.
    /// Rows before a recording are a gap like any other, forecast backwards, so a long lag costs no rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Trace Past(int variable, Recording recording, int oldestLag, int newestLag)
    {
        if (oldestLag == 0 && Substitutes?[variable].AsCause is var (substitutes, doubts))
        {
            return new Trace(substitutes[recording.Start..recording.End], doubts[recording.Start..recording.End]);
        }

        int length = recording.Rows + oldestLag - newestLag;
        var past = new Trace(new double[length], new double[length]);
        var source = Fillers[variable].AsSpan(recording.Start);
        for (int at = oldestLag; at < length; at++)
        {
            (past.Values[at], past.Doubts[at]) = (source[at - oldestLag].Value, source[at - oldestLag].Doubt);
        }

        var before = source[0];
        for (int at = oldestLag - 1; at >= 0; at--)
        {
            before = before.Next(double.NaN);
            if (at < length)
            {
                (past.Values[at], past.Doubts[at]) = (before.Value, before.Doubt);
            }
        }

        return past;
    }

    private static (int Index, double[] Values, Units[] Units, double Fingerprint) Standardise(
        SeriesTable table,
        int index,
        Reading reading,
        bool aroundMean,
        Scaling[]? given
    )
    {
        // A period's figure is taken as the mean of its rows, or the last. Only on their own scale do those add up.
        reading = table.AggregationOf(index) is null ? reading : Reading.Plain;
        double[] values = Array.ConvertAll(table.Column(index).ToArray(), reading.Scale.Apply);
        var usual = Scaling.OfEach(values, table.Recordings, aroundMean);
        var scalings = given ?? usual;
        double fingerprint = 0;
        foreach (var (recording, scaling, own) in table.Recordings.Zip(scalings, usual))
        {
            for (int row = recording.Start; row < recording.End; row++)
            {
                fingerprint += double.IsNaN(values[row]) ? 0 : own.Standardise(values[row]) * Math.Sin(row + 1);
                values[row] = scaling.Standardise(values[row]);
            }
        }

        return (index, values, Array.ConvertAll(scalings, scaling => new Units(reading, scaling)), Math.Abs(fingerprint));
    }

    private string HiddenName(int number)
    {
        string name = $"hidden {number}";
        while (Table.Names.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            name += "'";
        }

        return name;
    }

    private Interval[]? CellsOf(int variable) =>
        ReadingOf(variable).IsExact ? null : [.. values[variable].Select((value, row) => UnitsAt(variable, row).Cell(value))];

    private double[] ExactValues(int variable) =>
        cells[variable] is { } own ? Array.ConvertAll(own, cell => cell.IsPoint ? cell.Low : double.NaN) : values[variable];

    private GapFiller[] FillGaps(double[] series)
    {
        var start = GapFiller.StartFor(series, LagOneCorrelation(series));
        var filled = new GapFiller[Rows];
        foreach (var recording in Recordings)
        {
            var filler = start;
            for (int row = recording.Start; row < recording.End; row++)
            {
                filled[row] = filler = filler.Next(series[row]);
            }
        }

        return filled;
    }

    private double LagOneCorrelation(double[] series)
    {
        const double Limit = 0.99999;
        double products = 0,
            squares = 0;
        foreach (var recording in Recordings)
        {
            for (int row = recording.Start + 1; row < recording.End; row++)
            {
                var (previous, current) = (series[row - 1], series[row]);
                if (!double.IsNaN(previous + current))
                {
                    products += previous * current;
                    squares += ((previous * previous) + (current * current)) / 2;
                }
            }
        }

        return squares > 0 ? Math.Clamp(products / squares, -Limit, Limit) : 0;
    }
}
