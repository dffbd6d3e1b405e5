using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Filtering;
using Driftgraph.Numerics;

namespace Driftgraph.Paths;

/// <summary>
/// The exact posterior of a mechanism's states, given each row's noise variance: means, covariances and draws, by the
/// recursions and the simulation smoother of Durbin and Koopman (2002). No matrix is inverted, so states may be constant.
/// Paths are stored by row, then state.
/// </summary>
internal sealed class KalmanSmoother(Design design)
{
    private readonly int size = design.States,
        packed = SymmetricMatrix.PackedLength(design.States);
    private readonly double[] gains = new double[design.Rows * design.States],
        scratch = new double[design.Rows * design.States];
    private readonly double[] precisions = new double[design.Rows],
        errors = new double[design.Rows],
        invented = new double[design.Rows];
    private StateSpace space = new();
    private double[] noiseVariances = [];
    private double[]? covariances;
    private Gaussian? start;

    /// <summary>Runs the part of the filter that does not depend on the responses. Call it before anything else.</summary>
    /// <param name="states">The states.</param>
    /// <param name="variances">Each row's noise variance.</param>
    /// <param name="first">What is believed of the first row's states; their prior by default.</param>
    public void Prepare(StateSpace states, double[] variances, Gaussian? first = null)
    {
        (space, noiseVariances, start) = (states, variances, first);
        FollowCovariance([]);
    }

    public void Mean(ReadOnlySpan<double> responses, Span<double> path) =>
        Smooth(responses, start is null ? space.InitialMean() : [.. start.Mean], path);

    /// <summary>The filter's standardised errors, were the states' mean zero; NaN in rows without a response.</summary>
    public double[] Whiten(double[] responses)
    {
        Filter(responses, new double[size]);
        return [.. errors.Zip(precisions, (error, precision) => precision > 0 ? error * Math.Sqrt(precision) : double.NaN)];
    }

    /// <summary>
    /// A draw from the prior, corrected by the smoothed difference between the data and data invented from that draw.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(ReadOnlySpan<double> responses, RandomStream random, Span<double> path)
    {
        double[] state = start is null
            ? space.DrawInitial(random)
            : Vectors.Difference(start.Mean, start.Covariance.Factor().Draw(random));
        for (int row = 0; row < design.Rows; row++)
        {
            if (design.Restarts(row))
            {
                space.Restart(state, space.DrawInitial(random));
            }

            state.CopyTo(scratch.AsSpan(row * size));
            invented[row] =
                responses[row]
                - Vectors.Dot(design[row].Loadings, state)
                - (Math.Sqrt(noiseVariances[row]) * random.NextNormal());
            space.Advance(state, random);
        }

        Smooth(invented, new double[size], path);
        Vectors.AddScaled(path, scratch, 1);
    }

    /// <summary>
    /// Passes each row, last first, with the covariance of the coefficients of <paramref name="terms"/> terms there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Covariances(int terms, Action<int, SymmetricMatrix> take)
    {
        FollowCovariance(covariances ??= new double[design.Rows * packed]);

        // The posterior covariance is P − P N P, where N is the information that this row and later ones hold.
        double[] information = new double[size * size],
            pulled = new double[size],
            cross = new double[terms * size];
        var result = new SymmetricMatrix(terms);
        for (int row = design.Rows - 1; row >= 0; row--)
        {
            ReadOnlySpan<double> x = design[row].Loadings,
                gain = gains.AsSpan(row * size, size),
                p = covariances.AsSpan(row * packed, packed);
            Multiply(information, gain, pulled);
            double precision = precisions[row],
                own = precision * (1 + (precision * Vectors.Dot(gain, pulled)));
            for (int i = 0; i < size; i++)
            {
                Vectors.AddScaled(information.AsSpan(i * size, size), x, (own * x[i]) - (precision * pulled[i]));
                Vectors.AddScaled(information.AsSpan(i * size, size), pulled, -precision * x[i]);
            }

            Array.Clear(cross);
            foreach (var block in space.Blocks)
            {
                for (int j = 0; j < size; j++)
                {
                    cross[(block.Term * size) + j] += p[SymmetricMatrix.Index(block.Start, j)];
                }
            }

            for (int k = 0; k < terms; k++)
            {
                Multiply(information, cross.AsSpan(k * size, size), pulled);
                space.Coefficients(cross.AsSpan(k * size, size), result.Packed.AsSpan(SymmetricMatrix.PackedLength(k), k + 1));
                for (int l = 0; l <= k; l++)
                {
                    result[k, l] -= Vectors.Dot(pulled, cross.AsSpan(l * size));
                }
            }

            take(row, result);
            RetreatBothSides(row, information);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(ReadOnlySpan<double> matrix, ReadOnlySpan<double> v, Span<double> product)
    {
        for (int i = 0; i < product.Length; i++)
        {
            product[i] = Vectors.Dot(v, matrix[(i * v.Length)..]);
        }
    }

    /// <param name="kept">Receives each row's predicted covariance, unless it is empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowCovariance(Span<double> kept)
    {
        var belief = new Belief<Lanes1>([space]);
        if (start is not null)
        {
            belief.Restore(start);
        }

        for (int row = 0; row < design.Rows; row++)
        {
            if (design.Restarts(row))
            {
                belief.Restart();
            }

            belief.Project(design.Loadings(row), out _, out var uncertainty);
            MemoryMarshal.Cast<Lanes1, double>(belief.Gain).CopyTo(gains.AsSpan(row * size));
            if (!kept.IsEmpty)
            {
                MemoryMarshal.Cast<Lanes1, double>(belief.Covariance).CopyTo(kept[(row * packed)..]);
            }

            precisions[row] = double.IsNaN(design[row].Response) ? 0 : 1 / (uncertainty.Value + noiseVariances[row]);
            belief.Advance(0, precisions[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(ReadOnlySpan<double> responses, double[] state)
    {
        double[] zero = new double[size];
        for (int row = 0; row < design.Rows; row++)
        {
            if (design.Restarts(row))
            {
                space.Restart(state, zero);
            }

            errors[row] = precisions[row] > 0 ? responses[row] - Vectors.Dot(design[row].Loadings, state) : 0;
            Vectors.AddScaled(state, gains.AsSpan(row * size), errors[row] * precisions[row]);
            space.Advance(state);
        }
    }

    /// <summary>The fast state smoother: a pass back finds what the data say of each innovation, and one forward adds them up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth(ReadOnlySpan<double> responses, double[] state, Span<double> path)
    {
        Filter(responses, [.. state]);
        double[] score = new double[size];
        for (int row = design.Rows - 1; row >= 0; row--)
        {
            Vectors.AddScaled(
                score,
                design.Loadings(row),
                precisions[row] * (errors[row] - Vectors.Dot(score, gains.AsSpan(row * size)))
            );
            score.CopyTo(path[(row * size)..]);
            space.Retreat(score, design.Restarts(row));
        }

        for (int row = 0; row < design.Rows; row++)
        {
            var own = path.Slice(row * size, size);
            if (row == 0)
            {
                Vectors.AddScaled(state, start?.Covariance.Times(own) ?? space.InitialShift(own), 1);
            }
            else if (design.Restarts(row))
            {
                space.Restart(state, space.InitialShift(own));
            }
            else
            {
                space.Advance(state, own);
            }

            state.CopyTo(own);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RetreatBothSides(int row, double[] matrix)
    {
        for (int side = 0; side < 2; side++)
        {
            for (int i = 0; i < size; i++)
            {
                space.Retreat(matrix.AsSpan(i * size, size), design.Restarts(row));
                for (int j = 0; j < i; j++)
                {
                    (matrix[(i * size) + j], matrix[(j * size) + i]) = (matrix[(j * size) + i], matrix[(i * size) + j]);
                }
            }
        }
    }
}
