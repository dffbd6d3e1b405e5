using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Filtering;

/// <summary>The three parts of a coefficient; see <see cref="Term"/>.</summary>
internal enum Part
{
    Mean,
    RecordingOffset,
    Drift,
}

/// <summary>
/// Consecutive states that follow one autoregression, newest first. Only the first enters the observation.
/// A constant is the process that repeats its last value.
/// </summary>
internal sealed record StateBlock(
    int Term,
    Part Part,
    int Start,
    Autoregression Process,
    double InitialMean,
    SymmetricMatrix InitialCovariance
)
{
    public int Order => Process.Order;
}

/// <summary>Hidden values as a linear Gaussian state vector, made of independent blocks.</summary>
internal sealed class StateSpace
{
    private static readonly Autoregression Unchanging = new([1], 0);
    private readonly List<StateBlock> blocks = [],
        drifts = [];

    public List<StateBlock> Blocks => blocks;

    /// <summary>The blocks that move from row to row.</summary>
    public List<StateBlock> Drifts => drifts;

    public int Size { get; private set; }

    /// <summary>The states whose sums are a mechanism's coefficients.</summary>
    public static StateSpace OfCoefficients(Mechanism mechanism)
    {
        var space = new StateSpace();
        foreach (var (index, term) in mechanism.Terms.Index())
        {
            if (term.MeanVariance > 0 || term.Mean != 0)
            {
                space.Add(index, Part.Mean, Unchanging, term.Mean, new SymmetricMatrix(1, [term.MeanVariance]));
            }

            if (term.RecordingVariance > 0)
            {
                space.Add(index, Part.RecordingOffset, Unchanging, 0, new SymmetricMatrix(1, [term.RecordingVariance]));
            }

            space.AddDrift(index, term.Drift);
        }

        return space;
    }

    /// <summary>The states of the log variance's departure from its mean; none if the variance is constant.</summary>
    public static StateSpace OfVolatility(Noise noise)
    {
        var space = new StateSpace();
        space.AddDrift(0, noise.Volatility);
        return space;
    }

    /// <summary>Moves a state one row on: its expected course without <paramref name="random"/>, a draw with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Span<double> state, RandomStream? random = null)
    {
        foreach (var block in CollectionsMarshal.AsSpan(drifts))
        {
            double innovation = random is null ? 0 : Math.Sqrt(block.Process.InnovationVariance) * random.NextNormal();
            block.Process.Advance(state[block.Start..], innovation);
        }
    }

    /// <summary>Moves a state one row on, by the innovations that are expected given the likelihood's gradient there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Span<double> state, ReadOnlySpan<double> gradient)
    {
        foreach (var block in CollectionsMarshal.AsSpan(drifts))
        {
            block.Process.Advance(state[block.Start..], block.Process.InnovationVariance * gradient[block.Start]);
        }
    }

    /// <summary>How far the first states are expected to lie from their prior mean, given the likelihood's gradient there.</summary>
    public double[] InitialShift(ReadOnlySpan<double> gradient)
    {
        double[] shift = new double[Size];
        foreach (var block in blocks)
        {
            block.InitialCovariance.Times(gradient[block.Start..]).CopyTo(shift, block.Start);
        }

        return shift;
    }

    /// <summary>Carries a gradient one row back: the transpose of <see cref="Advance(Span{double}, RandomStream?)"/>, or of <see cref="Restart"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Retreat(Span<double> gradient, bool acrossRestart)
    {
        foreach (var block in CollectionsMarshal.AsSpan(acrossRestart ? blocks : drifts))
        {
            if (block.Part != Part.Mean)
            {
                Span<double> own = gradient.Slice(block.Start, block.Order);
                double newest = own[0];
                for (int p = 0; p < own.Length; p++)
                {
                    own[p] = acrossRestart ? 0 : (block.Process.Coefficients[p] * newest) + (p + 1 < own.Length ? own[p + 1] : 0);
                }
            }
        }
    }

    /// <summary>Begins a new recording: all states but the long-run means are replaced by fresh ones.</summary>
    public void Restart(Span<double> state, ReadOnlySpan<double> fresh)
    {
        foreach (var block in blocks.Where(block => block.Part != Part.Mean))
        {
            fresh.Slice(block.Start, block.Order).CopyTo(state[block.Start..]);
        }
    }

    public double[] InitialMean() => [.. blocks.SelectMany(block => Enumerable.Repeat(block.InitialMean, block.Order))];

    public double[] DrawInitial(RandomStream random) =>
        [.. blocks.SelectMany(block => block.InitialCovariance.Factor().Draw(random).Select(value => value + block.InitialMean))];

    /// <summary>The coefficient of each term in a given state, for as many terms as there is room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Coefficients(ReadOnlySpan<double> state, Span<double> coefficients)
    {
        coefficients.Clear();
        foreach (var block in CollectionsMarshal.AsSpan(blocks))
        {
            if (block.Term < coefficients.Length)
            {
                coefficients[block.Term] += state[block.Start];
            }
        }
    }

    private void AddDrift(int term, Autoregression? drift)
    {
        if (drift is not null)
        {
            Add(term, Part.Drift, drift, 0, drift.StationaryCovariance());
            drifts.Add(blocks[^1]);
        }
    }

    private void Add(int term, Part part, Autoregression process, double mean, SymmetricMatrix covariance)
    {
        blocks.Add(new StateBlock(term, part, Size, process, mean, covariance));
        Size += process.Order;
    }
}
