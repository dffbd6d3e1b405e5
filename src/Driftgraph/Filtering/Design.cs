using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Readings;

namespace Driftgraph.Filtering;

/// <summary>One row of a regression, laid out by state.</summary>
internal readonly ref struct DesignRow(
    double response,
    Interval cell,
    ReadOnlySpan<double> loadings,
    double[][]? doubts,
    bool wild,
    double noiseScale
)
{
    /// <summary>The value to explain; NaN if it is missing.</summary>
    public double Response { get; } = response;

    /// <summary>The underlying values that the response stands for: itself alone, if it is exact.</summary>
    public Interval Cell { get; } = cell;

    /// <summary>What each state multiplies.</summary>
    public ReadOnlySpan<double> Loadings { get; } = loadings;

    /// <summary>
    /// For each missing cause, how far each loading moves when the cause is one standard deviation from its stand-in.
    /// Missing lags of one variable are taken to err together. Null if nothing is missing.
    /// </summary>
    public double[][]? Doubts { get; } = doubts;

    /// <summary>Whether any missing cause errs with heavy tails.</summary>
    public bool Wild { get; } = wild;

    /// <summary>See <see cref="StandardisedData.NoiseScales"/>.</summary>
    public double NoiseScale { get; } = noiseScale;
}

/// <summary>The rows of a mechanism's regression. They depend on its terms, but not on its parameters.</summary>
internal sealed class Design
{
    /// <summary>
    /// A row whose noise scale is this or more is left out. It would say next to nothing of the coefficients, and an error in so
    /// large a scale would pass for volatility that every variable shares.
    /// </summary>
    public const double SilencingScale = 10;

    private readonly double[] response,
        loadings;
    private readonly double[]? noiseScales;
    private readonly Interval[]? cells;
    private readonly double[][]?[] doubts;
    private readonly bool[] restarts,
        wild;

    public Design(StandardisedData data, Mechanism mechanism)
        : this(
            mechanism,
            WithoutSilenced(data.Response(mechanism.Effect), data.NoiseScales),
            feature => FeatureColumn.Of(feature, data),
            data.Cells(mechanism.Effect)
        )
    {
        noiseScales = data.NoiseScales;
        foreach (var recording in data.Recordings.Skip(1))
        {
            restarts[recording.Start] = true;
        }
    }

    /// <summary>A design over a single recording.</summary>
    public Design(Mechanism mechanism, double[] response, Func<Feature, FeatureColumn> columnOf, Interval[]? cells = null)
        : this(mechanism, response, Array.ConvertAll(mechanism.Terms, term => columnOf(term.Feature)), cells) { }

    private Design(Mechanism mechanism, double[] response, FeatureColumn[] columns, Interval[]? cells)
    {
        var space = StateSpace.OfCoefficients(mechanism);
        (this.response, this.cells, States) = (response, cells, space.Size);
        (loadings, doubts) = (new double[Rows * States], new double[][]?[Rows]);
        (restarts, wild) = (new bool[Rows], new bool[Rows]);
        foreach (var blocks in space.Blocks.GroupBy(block => mechanism.Terms[block.Term].Feature.Variable))
        {
            var doubtsByRow = new Dictionary<int, double[]>();
            foreach (var block in blocks)
            {
                Fill(block.Start, columns[block.Term], doubtsByRow);
            }

            foreach (var (row, doubt) in doubtsByRow)
            {
                doubts[row] = [.. doubts[row] ?? [], doubt];
            }
        }
    }

    public int Rows => response.Length;

    public int States { get; }

    public DesignRow this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            new(
                response[row],
                cells?[row] ?? new(response[row], response[row]),
                loadings.AsSpan(row * States, States),
                doubts[row],
                wild[row],
                noiseScales?[row] ?? 1
            );
    }

    /// <summary>A design with exact values, and a column for each term.</summary>
    public static Design Of(Mechanism mechanism, double[] response, double[][] columns) =>
        new(mechanism, response, Array.ConvertAll(columns, column => new FeatureColumn(column, new double[column.Length])), null);

    /// <summary>A design over the last rows of each variable's series. The first of them only serves as the past of the next.</summary>
    public static Design After(Mechanism mechanism, GapFiller[][] series, double[] recorded, double[] clock, Units units)
    {
        double[] response = [double.NaN, .. recorded[1..]];
        return new(
            mechanism,
            response,
            feature => FeatureColumn.Of(feature, series, clock),
            Array.ConvertAll(response, units.Cell)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Loadings(int row) => loadings.AsSpan(row * States, States);

    /// <summary>Whether a recording other than the first begins at this row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Restarts(int row) => restarts[row];

    private static double[] WithoutSilenced(double[] response, double[]? scales) =>
        scales is null ? response : [.. response.Zip(scales, (value, scale) => scale < SilencingScale ? value : double.NaN)];

    private void Fill(int state, FeatureColumn column, Dictionary<int, double[]> doubtsByRow)
    {
        for (int row = 0; row < response.Length; row++)
        {
            loadings[(row * States) + state] = column.Values[row];
            if (column.Doubts[row] != 0 && !double.IsNaN(response[row]))
            {
                doubtsByRow.TryAdd(row, new double[States]);
                doubtsByRow[row][state] = column.Doubts[row];
                wild[row] |= !column.Steady;
            }
        }
    }
}
