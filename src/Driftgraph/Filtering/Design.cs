using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Filtering;

/// <summary>One row of a regression, laid out by state.</summary>
internal readonly ref struct DesignRow(
    double response,
    Interval cell,
    ReadOnlySpan<double> loadings,
    ReadOnlySpan<Doubt> doubts,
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

    /// <summary>Empty if no cause is missing.</summary>
    public ReadOnlySpan<Doubt> Doubts { get; } = doubts;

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
    private readonly bool[] restarts,
        wild;

    // Every row's doubts, and where each row's begin.
    private readonly List<Doubt> doubts = [];
    private readonly int[] firstDoubts;

    public Design(StandardisedData data, Mechanism mechanism)
        : this(new ColumnStore(data), mechanism) { }

    public Design(ColumnStore columns, Mechanism mechanism)
        : this(
            mechanism,
            WithoutSilenced(columns.Data.Response(mechanism.Effect), columns.Data.NoiseScales),
            feature => columns[feature],
            columns.Data.Cells(mechanism.Effect)
        )
    {
        noiseScales = columns.Data.NoiseScales;
        foreach (var recording in columns.Data.Recordings.Skip(1))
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
        (loadings, firstDoubts) = (new double[Rows * States], new int[Rows + 1]);
        (restarts, wild) = (new bool[Rows], new bool[Rows]);
        Fill([
            .. space.Blocks.ConvertAll(block => (mechanism.Terms[block.Term].Feature.Variable, block.Start, columns[block.Term])),
        ]);
    }

    private Design(Design whole, int[] kept, double[] values)
    {
        (response, cells, noiseScales, restarts, wild) = (
            whole.response,
            whole.cells,
            whole.noiseScales,
            whole.restarts,
            whole.wild
        );
        States = kept.Length + 1;
        (loadings, firstDoubts) = (new double[Rows * States], whole.firstDoubts);
        double[] known = [.. values];
        Array.ForEach(kept, state => known[state] = 0);
        Fold(whole, kept, known);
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
                CollectionsMarshal.AsSpan(doubts)[firstDoubts[row]..firstDoubts[row + 1]],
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

    /// <summary>The design of some of these states, and of a last one that is always 1 and stands for the rest at known values.</summary>
    public Design Given(int[] kept, double[] values) => new(this, kept, values);

    /// <summary>Whether a recording other than the first begins at this row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Restarts(int row) => restarts[row];

    private static double[] WithoutSilenced(double[] response, double[]? scales) =>
        scales is null ? response : [.. response.Zip(scales, (value, scale) => scale < SilencingScale ? value : double.NaN)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill((int Cause, int State, FeatureColumn Column)[] blocks)
    {
        for (int row = 0; row < response.Length; row++)
        {
            var own = loadings.AsSpan(row * States, States);
            foreach (ref var block in blocks.AsSpan())
            {
                own[block.State] = block.Column.Values[row];
                if (block.Column.Doubts[row] != 0 && !double.IsNaN(response[row]))
                {
                    doubts.Add(new Doubt(block.Cause, block.State, block.Column.Doubts[row]));
                    wild[row] |= !block.Column.Steady;
                }
            }

            firstDoubts[row + 1] = doubts.Count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fold(Design whole, int[] kept, double[] known)
    {
        for (int row = 0, at = 0; row < response.Length; row++)
        {
            var all = whole.Loadings(row);
            foreach (int state in kept)
            {
                loadings[at++] = all[state];
            }

            loadings[at++] = Vectors.Dot(all, known);
        }

        foreach (var doubt in whole.doubts)
        {
            doubts.Add(
                Array.IndexOf(kept, doubt.State) is >= 0 and var place
                    ? doubt with
                    {
                        State = place,
                    }
                    : doubt with
                    {
                        State = kept.Length,
                        Size = doubt.Size * known[doubt.State],
                    }
            );
        }
    }
}
