using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Numerics;

namespace Driftgraph.Filtering;

/// <summary>
/// A Gaussian belief about the states at the coming row, for one <see cref="StateSpace"/> in each lane.
/// The spaces must have the same blocks and differ only in their numbers.
/// </summary>
/// <remarks>
/// What a row takes off the covariance has rank one, and is carried along as such until the next projection has to read every
/// entry anyway. So a row costs one pass over the covariance, and constant states cost nothing to move on.
/// </remarks>
internal sealed class Belief<T>
    where T : unmanaged, ILanes<T>
{
    private readonly StateSpace[] spaces;
    private readonly (int Start, int Order)[] drifts;

    // The true covariance is `covariance` plus owed[0] × lesson lessonᵀ.
    private readonly LaneBuffer<T> mean,
        covariance,
        gain,
        lesson,
        owed = new(1),
        coefficient,
        innovation,
        withNext;
    private bool owes;

    public Belief(StateSpace[] spaces)
    {
        this.spaces = spaces;
        int size = spaces[0].Size;
        (mean, gain, lesson, coefficient) = (new(size), new(size), new(size), new(size));
        (innovation, withNext, covariance) = (new(size), new(size), new(SymmetricMatrix.PackedLength(size)));
        drifts = [.. spaces[0].Drifts.ConvertAll(block => (block.Start, block.Order))];
        for (int lane = 0; lane < T.Count; lane++)
        {
            foreach (var block in spaces[lane].Blocks)
            {
                innovation[block.Start, lane] = block.Process.InnovationVariance;
                for (int p = 0; p < block.Order; p++)
                {
                    coefficient[block.Start + p, lane] = block.Process.Coefficients[p];
                }

                Begin(block, lane);
            }
        }
    }

    public int Size => mean.Length;

    /// <summary>The covariance of each state with the combination last given to <see cref="Project"/>.</summary>
    public ReadOnlySpan<T> Gain => gain.Span;

    /// <summary>The covariance's lower triangle, row by row.</summary>
    public ReadOnlySpan<T> Covariance
    {
        get
        {
            Settle();
            return covariance.Span;
        }
    }

    public ReadOnlySpan<T> Mean => mean.Span;

    /// <summary>Begins a new recording, keeping only what is known of the long-run means.</summary>
    public void Restart()
    {
        Settle();
        foreach (var block in spaces[0].Blocks.Where(block => block.Part != Part.Mean))
        {
            for (int entry = 0; entry < block.Order * Size; entry++)
            {
                covariance.Span[SymmetricMatrix.Index(block.Start + (entry / Size), entry % Size)] = 0;
            }
        }

        for (int lane = 0; lane < T.Count; lane++)
        {
            foreach (var block in spaces[lane].Blocks.Where(block => block.Part != Part.Mean))
            {
                Begin(block, lane);
            }
        }
    }

    /// <summary>The mean and variance of loadings · state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(ReadOnlySpan<double> loadings, out T projectedMean, out T projectedVariance)
    {
        ref T g = ref MemoryMarshal.GetReference(gain.Span),
            h = ref MemoryMarshal.GetReference(lesson.Span),
            m = ref MemoryMarshal.GetReference(mean.Span),
            upper = ref MemoryMarshal.GetReference(covariance.Span);
        ref double x = ref MemoryMarshal.GetReference(loadings[..Size]);
        T debt = owed.Span[0],
            sum = 0,
            variance = 0;
        nint i = Size % 2;
        if (i == 1)
        {
            upper = T.MultiplyAdd(debt * h, h, upper);
            g = upper * x;
            (sum, variance) = (m * x, g * x);
            upper = ref Unsafe.Add(ref upper, 1);
        }

        // Two rows of the triangle at a time, which share their loads and the loop.
        for (; i < Size; i += 2)
        {
            ref T lower = ref Unsafe.Add(ref upper, i + 1);
            T xUpper = Unsafe.Add(ref x, i),
                xLower = Unsafe.Add(ref x, i + 1),
                hUpper = Unsafe.Add(ref h, i),
                hLower = Unsafe.Add(ref h, i + 1),
                debtUpper = debt * hUpper,
                debtLower = debt * hLower,
                beforeUpper = 0,
                beforeLower = 0;
            for (nint j = 0; j < i; j++)
            {
                T hj = Unsafe.Add(ref h, j),
                    xj = Unsafe.Add(ref x, j),
                    a = T.MultiplyAdd(debtUpper, hj, Unsafe.Add(ref upper, j)),
                    b = T.MultiplyAdd(debtLower, hj, Unsafe.Add(ref lower, j));
                Unsafe.Add(ref upper, j) = a;
                Unsafe.Add(ref lower, j) = b;
                beforeUpper = T.MultiplyAdd(a, xj, beforeUpper);
                beforeLower = T.MultiplyAdd(b, xj, beforeLower);
                Unsafe.Add(ref g, j) = T.MultiplyAdd(a, xUpper, T.MultiplyAdd(b, xLower, Unsafe.Add(ref g, j)));
            }

            T first = T.MultiplyAdd(debtUpper, hUpper, Unsafe.Add(ref upper, i)),
                cross = T.MultiplyAdd(debtLower, hUpper, Unsafe.Add(ref lower, i)),
                second = T.MultiplyAdd(debtLower, hLower, Unsafe.Add(ref lower, i + 1)),
                gUpper = T.MultiplyAdd(first, xUpper, cross * xLower) + beforeUpper,
                gLower = T.MultiplyAdd(cross, xUpper, second * xLower) + beforeLower;
            Unsafe.Add(ref upper, i) = first;
            Unsafe.Add(ref lower, i) = cross;
            Unsafe.Add(ref lower, i + 1) = second;
            Unsafe.Add(ref g, i) = gUpper;
            Unsafe.Add(ref g, i + 1) = gLower;
            variance += T.MultiplyAdd(gUpper + beforeUpper, xUpper, (gLower + beforeLower) * xLower);
            sum += T.MultiplyAdd(Unsafe.Add(ref m, i), xUpper, Unsafe.Add(ref m, i + 1) * xLower);
            upper = ref Unsafe.Add(ref lower, i + 2);
        }

        owed.Span[0] = 0;
        owes = false;
        (projectedMean, projectedVariance) = (sum, T.Max(variance, 0));
    }

    /// <summary>The mean of <see cref="Doubt.Variance"/> under this belief.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Variance(ReadOnlySpan<Doubt> doubts)
    {
        ReadOnlySpan<T> m = Mean,
            p = Covariance;
        T sum = 0;
        for (int i = 0; i < doubts.Length; i++)
        {
            var (cause, state, size) = doubts[i];
            for (int j = i; j >= 0 && doubts[j].Cause == cause; j--)
            {
                T moment = T.MultiplyAdd(m[state], m[doubts[j].State], p[SymmetricMatrix.Index(state, doubts[j].State)]);
                sum = T.MultiplyAdd(moment, (j < i ? 2 : 1) * size * doubts[j].Size, sum);
            }
        }

        return T.Max(sum, 0);
    }

    /// <summary>
    /// Takes in an observation of the combination last projected, then moves one row on. The observation enters through
    /// the first and the negated second derivative of its log density by the projected mean, which match the posterior's
    /// mean and variance for any noise. Zeros take in nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(in T slope, in T curvature)
    {
        Settle();
        Span<T> m = mean.Span,
            g = gain.Span,
            h = lesson.Span;
        for (int i = 0; i < m.Length; i++)
        {
            m[i] = T.MultiplyAdd(h[i] = g[i], slope, m[i]);
        }

        owed.Span[0] = 0 - curvature;
        owes = true;
        foreach (var (start, order) in drifts)
        {
            if (order == 1)
            {
                AdvanceFirstOrder(start);
            }
            else
            {
                AdvanceCompanion(start, start + order - 1);
            }
        }
    }

    /// <summary>The first lane's belief.</summary>
    public Gaussian Save()
    {
        var saved = new Gaussian(new double[Size], new SymmetricMatrix(Size));
        LaneMath.CopyFirst(mean.Span, saved.Mean);
        LaneMath.CopyFirst(Covariance, saved.Covariance.Packed);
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
        Settle();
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

    /// <summary>One step of an autoregression whose values lie a step apart from <paramref name="newest"/> on. The step may grow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Shift(Span<T> entries, int newest, ReadOnlySpan<T> coefficients, int step, int growth)
    {
        T newer = entries[newest],
            next = coefficients[0] * newer;
        for (int k = 1, at = newest + step; k < coefficients.Length; k++, at += step += growth)
        {
            T older = entries[at];
            entries[at] = newer;
            next = T.MultiplyAdd(coefficients[k], newer = older, next);
        }

        entries[newest] = next;
    }

    private void Begin(StateBlock block, int lane)
    {
        for (int p = 0; p < block.Order; p++)
        {
            mean[block.Start + p, lane] = block.InitialMean;
            for (int q = 0; q <= p; q++)
            {
                covariance[SymmetricMatrix.Index(block.Start + p, block.Start + q), lane] = block.InitialCovariance[p, q];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle()
    {
        if (owes)
        {
            Pay();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pay()
    {
        Span<T> p = covariance.Span,
            h = lesson.Span;
        for (int i = 0, at = 0; i < h.Length; i++)
        {
            T debt = owed.Span[0] * h[i];
            for (int j = 0; j <= i; j++, at++)
            {
                p[at] = T.MultiplyAdd(debt, h[j], p[at]);
            }
        }

        owed.Span[0] = 0;
        owes = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AdvanceFirstOrder(int state)
    {
        T persistence = coefficient.Span[state];
        mean.Span[state] *= persistence;
        lesson.Span[state] *= persistence;
        var p = covariance.Span;
        int diagonal = SymmetricMatrix.PackedLength(state) + state;
        foreach (ref T entry in p.Slice(diagonal - state, state))
        {
            entry *= persistence;
        }

        p[diagonal] = T.MultiplyAdd(persistence * persistence, p[diagonal], innovation.Span[state]);
        for (int step = state + 1, at = diagonal + step; at < p.Length; at += ++step)
        {
            p[at] *= persistence;
        }
    }

    /// <summary>A block's first state becomes its autoregression's next value, and the others shift down one place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceCompanion(int first, int last)
    {
        Span<T> m = mean.Span,
            h = lesson.Span,
            p = covariance.Span,
            a = coefficient.Span,
            cross = withNext.Span;
        T nextMean = 0,
            nextLesson = 0,
            nextVariance = innovation.Span[first];

        // A state outside the block has covariances with it that move just as its values do.
        for (int other = 0; other < first; other++)
        {
            Shift(p, SymmetricMatrix.PackedLength(first) + other, a[first..(last + 1)], first + 1, 1);
        }

        for (int other = last + 1, at = SymmetricMatrix.PackedLength(other) + first; at < p.Length; at += ++other)
        {
            Shift(p, at, a[first..(last + 1)], 1, 0);
        }

        for (int other = first; other <= last; other++)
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
            nextMean = T.MultiplyAdd(a[k], m[k], nextMean);
            nextLesson = T.MultiplyAdd(a[k], h[k], nextLesson);
            nextVariance = T.MultiplyAdd(a[k], cross[k], nextVariance);
            m[k] = k > first ? m[k - 1] : nextMean;
            h[k] = k > first ? h[k - 1] : nextLesson;
            for (int other = first; other <= k; other++)
            {
                p[SymmetricMatrix.Index(k, other)] =
                    other > first ? p[SymmetricMatrix.Index(k - 1, other - 1)]
                    : k > first ? cross[k - 1]
                    : nextVariance;
            }
        }
    }
}
