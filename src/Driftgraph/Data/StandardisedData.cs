using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Data;

/// <summary>A regressor's values by row, with stand-ins where it is missing and their doubts (zero where it is not).</summary>
/// <remarks>See <see cref="GapFiller"/> for what makes doubts steady.</remarks>
internal readonly record struct RegressorColumn(double[] Values, double[] Doubts, bool Steady = true);

/// <summary>What takes the place of a variable's current value: as the effect to explain, and as a lag-0 cause.</summary>
internal sealed record Substitute(double[] AsEffect, RegressorColumn AsCause);

/// <summary>
/// A table as the estimators see it. Each recording is standardised on its own, and variables are numbered in an order
/// that follows from their values, so that no result can depend on the columns' order, names, units or origins.
/// </summary>
internal sealed record StandardisedData
{
    private readonly double[][] values;

    public StandardisedData(SeriesTable table, bool aroundMean = false, Workers? workers = null)
    {
        workers ??= Workers.Single;
        Table = table;
        var columns = workers
            .Map(table.Names.Count, index => Standardise(table, index, aroundMean))
            .OrderBy(c => c.Fingerprint)
            .ToArray();
        TableColumns = [.. columns.Select(column => column.Index)];
        Names = [.. TableColumns.Select(index => table.Names[index])];
        Scalings = [.. Recordings.Select((_, r) => columns.Select(column => column.Scalings[r]).ToArray())];
        values = [.. columns.Select(column => column.Values)];
        Roundings = workers.Map(Variables, variable => Resolution.Variance(values[variable]));
        Fillers = workers.Map(Variables, variable => FillGaps(values[variable]));
    }

    public SeriesTable Table { get; }

    public IReadOnlyList<Recording> Recordings => Table.Recordings;

    public int Rows => Table.Rows;

    public int Variables => values.Length;

    public string[] Names { get; }

    /// <summary>Each variable's column in <see cref="Table"/>.</summary>
    public int[] TableColumns { get; }

    /// <summary>By recording, then variable.</summary>
    public Scaling[][] Scalings { get; }

    /// <summary>Each variable's <see cref="Noise.Rounding"/>.</summary>
    public double[] Roundings { get; }

    /// <summary>By variable, then row: each value, or its stand-in if it is missing.</summary>
    public GapFiller[][] Fillers { get; init; }

    /// <summary>By variable; null if the values stand for themselves. Lagged values always do.</summary>
    public Substitute[]? Substitutes { get; init; }

    /// <summary>A variable's values, NaN where missing.</summary>
    public ReadOnlySpan<double> Values(int variable) => values[variable];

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

    public RegressorColumn Column(Regressor regressor)
    {
        if (regressor.IsInstantaneous && Substitutes is not null)
        {
            return Substitutes[regressor.Variable].AsCause;
        }

        var column = new RegressorColumn(new double[Rows], new double[Rows]);
        if (regressor.IsLevel)
        {
            Array.Fill(column.Values, 1);
            return column;
        }

        var source = Fillers[regressor.Variable];
        foreach (var recording in Recordings)
        {
            int firstWithPast = recording.Start + regressor.Lag,
                end = recording.End;
            for (int row = firstWithPast; row < end; row++)
            {
                (column.Values[row], column.Doubts[row]) = (source[row - regressor.Lag].Value, source[row - regressor.Lag].Doubt);
            }

            // Rows before a recording are a gap like any other, forecast backwards, so a long lag costs no rows.
            var before = source[recording.Start];
            for (int row = firstWithPast - 1; row >= recording.Start; row--)
            {
                before = before.Next(double.NaN);
                if (row < end)
                {
                    (column.Values[row], column.Doubts[row]) = (before.Value, before.Doubt);
                }
            }
        }

        return column with
        {
            Steady = source[0].Steady,
        };
    }

    public Edge EdgeOf(Regressor cause, int effect) => new(Names[cause.Variable], Names[effect], cause.Lag);

    private static (int Index, double[] Values, Scaling[] Scalings, double Fingerprint) Standardise(
        SeriesTable table,
        int index,
        bool aroundMean
    )
    {
        double[] values = table.Column(index).ToArray();
        var scalings = Scaling.OfEach(values, table.Recordings, aroundMean);
        double fingerprint = 0;
        foreach (var (recording, scaling) in table.Recordings.Zip(scalings))
        {
            for (int row = recording.Start; row < recording.End; row++)
            {
                values[row] = scaling.Standardise(values[row]);
                fingerprint += double.IsNaN(values[row]) ? 0 : values[row] * Math.Sin(row + 1);
            }
        }

        return (index, values, scalings, Math.Abs(fingerprint));
    }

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
