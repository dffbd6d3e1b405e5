using MathNet.Numerics.Statistics;

namespace Driftgraph.Readings;

/// <summary>What a column's values say about how it was recorded. Nothing here depends on its units.</summary>
internal sealed class RecordedValues
{
    // Rounding to a quarter of a typical change leaves one value in ten equal to the last. Anything finer is as good as exact.
    private const double CoarseRepeats = 0.1;

    // So few levels are coarse however they follow each other, if each has been seen a few times.
    private const int MostGrades = 11,
        RowsPerGrade = 4;

    // The least share of the rows in a highest grade. A thinner top is the tail of a count.
    private const double TopGradeShare = 0.04;

    // An extreme value is a bound if it has this share of the rows, and this many times as many as the next value.
    private const double PileShare = 0.02,
        PileRatio = 4;
    private const int FewestVisits = 3;

    private readonly double[] series,
        levels;

    public RecordedValues(double[] series)
    {
        (this.series, Sorted) = (series, Array.FindAll(series, double.IsFinite));
        Array.Sort(Sorted);
        var distinct = new List<double>(Sorted.Length);

        // Differences of printed numbers agree only up to rounding error. One vast value must not make all others seem equal.
        double typical = Sorted.Where(value => value != 0).Select(Math.Abs).Median(),
            tolerance = Math.Min(1e-9 * (Sorted[^1] - Sorted[0]), 1e-6 * typical);
        foreach (double value in Sorted)
        {
            if (distinct.Count == 0 || value - distinct[^1] > tolerance)
            {
                distinct.Add(value);
            }
        }

        levels = [.. distinct];
    }

    /// <summary>The values that are not missing, in increasing order.</summary>
    public double[] Sorted { get; }

    /// <summary>The kind of reading that they suggest.</summary>
    public ReadingKind Kind
    {
        get
        {
            var bounds = Piles();
            bool few = levels.Length <= MostGrades && Sorted.Length >= RowsPerGrade * levels.Length;
            if (levels.Length == 2 || !(few || RepeatsWithin(bounds) >= CoarseRepeats))
            {
                return levels.Length == 2 ? ReadingKind.Binary
                    : bounds == Reading.Plain.Bounds ? ReadingKind.Continuous
                    : ReadingKind.Bounded;
            }

            if (EvenGrid.Through(levels) is not { } grid)
            {
                return ReadingKind.Gauge;
            }

            // A count thins out toward its greatest value. Grades do not, or else are numbered from one.
            bool fromOne = Math.Abs(levels[0] - grid.Step) < 1e-6 * grid.Step,
                fullAtTop =
                    Count(levels.Length - 1)
                    >= Math.Max(Math.Max(RowsPerGrade, TopGradeShare * Sorted.Length), Count(levels.Length - 2) / 2.0);
            return few && (fromOne || fullAtTop) ? ReadingKind.Rating
                : levels[0] == 0 || fromOne ? ReadingKind.Count
                : ReadingKind.Gauge;
        }
    }

    /// <summary>The reading of a kind on a linear scale; null if the values cannot have been recorded so.</summary>
    public Reading? As(ReadingKind kind)
    {
        var plain = Reading.Plain with { Kind = kind };
        if (kind == ReadingKind.Continuous)
        {
            return plain;
        }

        var (grid, piles, range) = (EvenGrid.Through(levels), Piles(), new Interval(Sorted[0], Sorted[^1]));
        return kind switch
        {
            ReadingKind.Binary when levels.Length == 2 => plain with { Resolution = grid!, Bounds = range },
            ReadingKind.Rating => plain with { Resolution = grid as Resolution ?? new Levels(levels), Bounds = range },
            ReadingKind.Count when CountingStep(grid) is { } step => plain with
            {
                Resolution = new EvenGrid(0, step),
                Bounds = piles with { Low = 0 },
            },
            ReadingKind.Gauge => plain with { Resolution = grid as Resolution ?? new Levels(levels), Bounds = piles },
            ReadingKind.Bounded => plain with { Bounds = piles == plain.Bounds ? piles with { Low = range.Low } : piles },
            _ => null,
        };
    }

    /// <summary>The step of which every value is a multiple, if any. Large counts need have no two values one step apart.</summary>
    private double? CountingStep(EvenGrid? grid) =>
        levels[0] < 0 ? null
        : grid is not null && Math.Abs(grid.Round(0)) < 1e-6 * grid.Step ? grid.Step
        : Array.TrueForAll(levels, double.IsInteger) ? 1
        : null;

    /// <summary>The rows at a level.</summary>
    private int Count(int level) =>
        Sorted.Count(value => value >= levels[level] && (level == levels.Length - 1 || value < levels[level + 1]));

    /// <summary>The extreme values at which rows pile up; infinite where they do not.</summary>
    private Interval Piles()
    {
        // A setting that rests at its extreme once or twice has not shown that it can go no further, unless that is zero.
        bool IsPile(double extreme, int next) =>
            Sorted.AsSpan().Count(extreme) is var count
            && count >= Math.Max(FewestVisits, PileShare * Sorted.Length)
            && count >= PileRatio * Count(next)
            && (
                extreme == 0
                || series.Where((value, row) => value == extreme && (row == 0 || series[row - 1] != value)).Count()
                    >= FewestVisits
            );
        return new Interval(
            IsPile(Sorted[0], 1) ? Sorted[0] : double.NegativeInfinity,
            IsPile(Sorted[^1], levels.Length - 2) ? Sorted[^1] : double.PositiveInfinity
        );
    }

    /// <summary>The share of the values strictly within some bounds that equal the one before.</summary>
    private double RepeatsWithin(Interval bounds)
    {
        int repeats = 0,
            pairs = 0;
        for (int row = 1; row < series.Length; row++)
        {
            if (series[row] > bounds.Low && series[row] < bounds.High && !double.IsNaN(series[row - 1]))
            {
                (repeats, pairs) = (repeats + (series[row] == series[row - 1] ? 1 : 0), pairs + 1);
            }
        }

        // A few repeats in a short series are chance.
        return repeats > FewestVisits ? (double)repeats / pairs : 0;
    }
}
