using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Filtering;

/// <summary>
/// A Gaussian belief about the states at the coming row, for one <see cref="StateSpace"/> in each lane.
/// The spaces must have the same blocks and differ only in their numbers.
/// </summary>
internal sealed class Belief<T>
    where T : unmanaged, ILanes<T>
{
    private readonly StateSpace[] spaces;
    private readonly StateBlock[] higherOrderBlocks;
    private readonly LaneBuffer<T> mean,
        covariance,
        gain,
        coefficient,
        persistence,
        innovation,
        withNext,
        laterInnovation;

    public Belief(StateSpace[] spaces)
    {
        this.spaces = spaces;
        int size = spaces[0].Size;
        (mean, gain, coefficient, persistence, innovation) = (new(size), new(size), new(size), new(size), new(size));
        (withNext, laterInnovation) = (new(size), new(size));
        covariance = new(SymmetricMatrix.PackedLength(size));
        higherOrderBlocks = [.. spaces[0].Blocks.Where(block => block.Order > 1)];
        persistence.Doubles.Fill(1);
        for (int lane = 0; lane < T.Count; lane++)
        {
            foreach (var block in spaces[lane].Blocks)
            {
                // A first-order block moves in Advance's single pass over the covariance. That pass leaves longer ones alone.
                if (block.Order == 1)
                {
                    persistence[block.Start, lane] = block.Process.Coefficients[0];
                    innovation[block.Start, lane] = block.Process.InnovationVariance;
                }
                else
                {
                    laterInnovation[block.Start, lane] = block.Process.InnovationVariance;
                }

                for (int p = 0; p < block.Order; p++)
                {
                    coefficient[block.Start + p, lane] = block.Process.Coefficients[p];
                }

                Reset(block, lane);
            }
        }
    }

    public int Size => mean.Length;

    /// <summary>The covariance of each state with the combination last given to <see cref="Project"/>.</summary>
    public ReadOnlySpan<T> Gain => gain.Span;

    /// <summary>The covariance's lower triangle, row by row.</summary>
    public ReadOnlySpan<T> Covariance => covariance.Span;

    public ReadOnlySpan<T> Mean => mean.Span;

    /// <summary>Begins a new recording, keeping only what is known of the long-run means.</summary>
    public void Restart()
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            foreach (var block in spaces[lane].Blocks.Where(block => block.Part != Part.Mean))
            {
                Reset(block, lane);
            }
        }
    }

    /// <summary>The mean and variance of loadings · state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(ReadOnlySpan<double> loadings, out T projectedMean, out T projectedVariance)
    {
        Span<T> m = mean.Span,
            g = gain.Span,
            rest = covariance.Span;
        T sum = 0,
            variance = 0;
        for (int i = 0; i < loadings.Length; i++)
        {
            T x = loadings[i],
                before = 0;
            for (int j = 0; j < i; j++)
            {
                T entry = rest[j];
                before = T.MultiplyAdd(entry, loadings[j], before);
                g[j] = T.MultiplyAdd(entry, x, g[j]);
            }

            T through = T.MultiplyAdd(rest[i], x, before);
            g[i] = through;
            variance = T.MultiplyAdd(through + before, x, variance);
            sum = T.MultiplyAdd(m[i], x, sum);
            rest = rest[(i + 1)..];
        }

        (projectedMean, projectedVariance) = (sum, T.Max(variance, 0));
    }

    /// <summary>
    /// Takes in an observation of the combination last projected, then moves one row on. The observation enters through
    /// the first and the negated second derivative of its log density by the projected mean, which match the posterior's
    /// mean and variance for any noise. Zeros take in nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(in T slope, in T curvature)
    {
        Span<T> m = mean.Span,
            g = gain.Span,
            rest = covariance.Span,
            a = persistence.Span,
            q = innovation.Span;
        for (int i = 0; i < m.Length; i++)
        {
            T own = a[i],
                shrink = 0 - (g[i] * curvature);
            m[i] = own * T.MultiplyAdd(g[i], slope, m[i]);
            for (int j = 0; j < i; j++)
            {
                rest[j] = own * a[j] * T.MultiplyAdd(shrink, g[j], rest[j]);
            }

            rest[i] = T.MultiplyAdd(own * own, T.MultiplyAdd(shrink, g[i], rest[i]), q[i]);
            rest = rest[(i + 1)..];
        }

        foreach (var block in higherOrderBlocks)
        {
            AdvanceCompanion(block);
        }
    }

    /// <summary>The first lane's belief.</summary>
    public Gaussian Save()
    {
        var saved = new Gaussian(new double[Size], new SymmetricMatrix(Size));
        LaneMath.CopyFirst(mean.Span, saved.Mean);
        LaneMath.CopyFirst(covariance.Span, saved.Covariance.Packed);
        return saved;
    }

    /// <summary>The first lane's belief as <see cref="Advance"/> would leave it before moving on.</summary>
    public Gaussian Conditioned(T slope, T curvature)
    {
        var belief = Save();
        double[] direction = new double[Size];
        LaneMath.CopyFirst(Gain, direction);
        Vectors.AddScaled(belief.Mean, direction, LaneMath.First(slope));
        belief.Covariance.AddOuter(direction, -LaneMath.First(curvature));
        return belief;
    }

    public void Restore(Gaussian saved)
    {
        Broadcast(saved.Mean, mean.Span);
        Broadcast(saved.Covariance.Packed, covariance.Span);
    }

    private static void Broadcast(ReadOnlySpan<double> source, Span<T> target)
    {
        for (int i = 0; i < source.Length; i++)
        {
            target[i] = source[i];
        }
    }

    private void Reset(StateBlock block, int lane)
    {
        for (int p = 0; p < block.Order; p++)
        {
            mean[block.Start + p, lane] = block.InitialMean;
            for (int other = 0; other < Size; other++)
            {
                int within = other - block.Start;
                covariance[SymmetricMatrix.Index(block.Start + p, other), lane] =
                    within >= 0 && within < block.Order ? block.InitialCovariance[p, within] : 0;
            }
        }
    }

    /// <summary>The block's first state becomes its autoregression's next value, and the others shift down one place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceCompanion(StateBlock block)
    {
        Span<T> m = mean.Span,
            p = covariance.Span,
            a = coefficient.Span,
            cross = withNext.Span;
        int first = block.Start,
            last = first + block.Order - 1;
        T nextMean = 0,
            nextVariance = laterInnovation.Span[first];
        for (int other = 0; other < cross.Length; other++)
        {
            T sum = 0;
            for (int k = first; k <= last; k++)
            {
                sum = T.MultiplyAdd(a[k], p[SymmetricMatrix.Index(k, other)], sum);
            }

            cross[other] = sum;
        }

        // From the oldest state backwards, each entry is read before it is overwritten.
        for (int k = last; k >= first; k--)
        {
            (nextMean, nextVariance) = (T.MultiplyAdd(a[k], m[k], nextMean), T.MultiplyAdd(a[k], cross[k], nextVariance));
            m[k] = k > first ? m[k - 1] : nextMean;
            for (int other = 0; other < cross.Length; other++)
            {
                p[SymmetricMatrix.Index(k, other)] =
                    other < first || other > last ? (k > first ? p[SymmetricMatrix.Index(k - 1, other)] : cross[other])
                    : other > k ? p[SymmetricMatrix.Index(k, other)]
                    : other > first ? p[SymmetricMatrix.Index(k - 1, other - 1)]
                    : k > first ? cross[k - 1]
                    : nextVariance;
            }
        }
    }
}
