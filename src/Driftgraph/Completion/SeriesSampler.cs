using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Completion;

/// <summary>
/// Draws what was not seen, whether gaps, hidden causes, the values behind a noisy sensor or the months under a quarter. Given
/// some <see cref="Constraint"/>s the unknown values are jointly normal, and in the order of time their precision is banded, so
/// one factorisation draws them all at once (Chan and Jeliazkov, 2009).
/// </summary>
internal sealed class SeriesSampler
{
    private const int Known = -1,
        RowsAtOnce = 128;

    private readonly IReadOnlyList<Recording> recordings;

    // By variable, then row: a value's place among the unknown. Null for a variable that is known throughout.
    private readonly int[]?[] places;
    private readonly BandMatrix precision;

    // After `Condition`, L⁻¹ times the gradient of the log density.
    private readonly double[] pull;
    private readonly double[] changes;

    /// <param name="data">The data.</param>
    /// <param name="variables">The variables that have unknown values, in increasing order.</param>
    /// <param name="isUnknown">Whether one's value in a row is to be drawn.</param>
    /// <param name="reach">The greatest <see cref="Constraint.Reach"/> that it will meet.</param>
    public SeriesSampler(StandardisedData data, int[] variables, Func<int, int, bool> isUnknown, int reach)
    {
        (recordings, places) = (data.Recordings, new int[]?[data.Variables]);
        Array.ForEach(variables, v => places[v] = new int[data.Rows]);
        var (unknown, bandwidth, starts) = (0, 0, new int[data.Rows]);
        for (int row = 0; row < data.Rows; row++)
        {
            starts[row] = unknown;
            foreach (int v in variables)
            {
                places[v]![row] = isUnknown(v, row) ? unknown++ : Known;
            }

            bandwidth = Math.Max(bandwidth, unknown - 1 - starts[Math.Max(0, row - reach)]);
        }

        (precision, pull, changes) = (new BandMatrix(unknown, bandwidth), new double[unknown], new double[unknown]);
    }

    /// <summary>The log density that the unknown values have as they stand, given the rest.</summary>
    public double LogDensity =>
        (pull.Length * LogSpace.NormalPeak) + (0.5 * (precision.LogDeterminant - Vectors.Dot(pull, pull)));

    /// <summary>Works out the distribution of the unknown values. Each must have a slope in some residual.</summary>
    public void Condition(IEnumerable<Constraint> constraints)
    {
        // Most constraints weigh their rows alike, so what they say of a value or of a pair is added up before it is spread out.
        Dictionary<Slope, double[]> pulls = [];
        Dictionary<(Slope Later, Slope Earlier), double> products = [];
        foreach (var (residuals, all) in constraints)
        {
            // In the order of the unknown values, so that each pair falls below the diagonal.
            var slopes = Array.FindAll(all, slope => places[slope.Variable] is not null);
            Array.Sort(slopes, (a, b) => a.Lag != b.Lag ? b.Lag - a.Lag : a.Variable - b.Variable);
            foreach (var (i, slope) in slopes.Index())
            {
                var unit = slope with { Size = 1 };
                Vectors.AddScaled(
                    CollectionsMarshal.GetValueRefOrAddDefault(pulls, unit, out _) ??= new double[residuals.Length],
                    residuals,
                    slope.Size
                );
                foreach (var earlier in slopes.AsSpan(0, i + 1))
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(products, (unit, earlier with { Size = 1 }), out _) +=
                        slope.Size * earlier.Size;
                }
            }
        }

        precision.Clear();
        Array.Clear(pull);
        foreach (var recording in recordings)
        {
            foreach (var (slope, residuals) in pulls)
            {
                AddPull(slope, residuals, recording);
            }

            // A stretch of the band at a time, which stays in the cache.
            for (int first = recording.Start; first < recording.End; first += RowsAtOnce)
            {
                foreach (var ((later, earlier), size) in products)
                {
                    AddPrecision(
                        later,
                        earlier,
                        size,
                        Math.Max(first, recording.Start + earlier.Lag),
                        Math.Min(first + RowsAtOnce, recording.End)
                    );
                }
            }
        }

        precision.Factor();
        precision.SolveLower(pull);
    }

    /// <summary>Moves the values at which the residuals were taken to a draw, or without random numbers to their mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(double[][] values, RandomStream? random)
    {
        for (int k = 0; k < changes.Length; k++)
        {
            changes[k] = pull[k] + (random?.NextNormal() ?? 0);
        }

        precision.SolveUpper(changes);
        for (int v = 0; v < places.Length; v++)
        {
            int[] own = places[v] ?? [];
            for (int row = 0; row < own.Length; row++)
            {
                values[v][row] += own[row] == Known ? 0 : changes[own[row]];
            }
        }
    }

    /// <summary>Brings residuals up to the last draw, so that another sampler can go on from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Revise(Constraint[] constraints)
    {
        foreach (var (residuals, slopes) in constraints)
        {
            foreach (var (variable, lag, size, profile) in slopes)
            {
                for (int r = 0; r < recordings.Count && places[variable] is { } own; r++)
                {
                    for (int row = recordings[r].Start + lag, end = recordings[r].End; row < end; row++)
                    {
                        residuals[row] += own[row - lag] == Known ? 0 : size * profile[row] * changes[own[row - lag]];
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPull(Slope slope, double[] residuals, Recording recording)
    {
        var (own, (_, lag, _, profile)) = (places[slope.Variable]!, slope);
        for (int row = recording.Start + lag, end = recording.End; row < end; row++)
        {
            if (own[row - lag] != Known)
            {
                pull[own[row - lag]] -= profile[row] * residuals[row];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPrecision(Slope later, Slope earlier, double size, int first, int end)
    {
        var (rows, columns) = (places[later.Variable]!, places[earlier.Variable]!);
        for (int row = first; row < end; row++)
        {
            var (i, j) = (rows[row - later.Lag], columns[row - earlier.Lag]);
            if (i != Known && j != Known)
            {
                precision[i, j] += size * later.Profile[row] * earlier.Profile[row];
            }
        }
    }
}
