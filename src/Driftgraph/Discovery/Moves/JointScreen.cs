using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Moves;

/// <summary>The <see cref="ScoreTest"/> of several features at once, which also says how far each repeats the others.</summary>
/// <param name="residuals">What a mechanism leaves unexplained.</param>
/// <param name="mechanism">The mechanism.</param>
/// <param name="columns">The features' values.</param>
/// <param name="sandwich">Whether the information is the scatter of the rows' scores, and not what the model expects of it.</param>
internal sealed class JointScreen(Residuals residuals, Mechanism mechanism, double[][] columns, bool sandwich = false)
    : ILaneKernel<JointScoreTest>
{
    // Between rare jumps the scatter is nearly nothing, and would make any small bias look certain.
    private const double LeastShare = 0.25;

    public JointScoreTest Run<T>()
        where T : unmanaged, ILanes<T>
    {
        int rows = residuals.Design.Rows;
        var (filter, test) = (
            new AugmentedFilter<T>(residuals, mechanism),
            new JointScoreTest(new double[columns.Length], new(columns.Length))
        );
        double[] rented = ArrayPool<double>.Shared.Rent(rows * (T.Count + columns.Length));
        Span<double> interleaved = rented.AsSpan(0, rows * T.Count),
            whitened = rented.AsSpan(interleaved.Length);
        var lanes = MemoryMarshal.Cast<double, T>(interleaved);
        for (int k = 0; k < columns.Length; k++)
        {
            if (k % T.Count == 0)
            {
                // A last group that is not full keeps the lanes of the one before, which nothing reads.
                interleaved[..(k == 0 && columns.Length < T.Count ? interleaved.Length : 0)].Clear();
                CandidatePanel.Interleave(
                    columns.AsSpan(k, Math.Min(T.Count, columns.Length - k)),
                    (LaneWidth)T.Count,
                    interleaved
                );
                filter.Run(lanes, lanes);
                Weigh(lanes);
            }

            var own = whitened.Slice(k * rows, rows);
            CopyLane(interleaved[(k % T.Count)..], T.Count, own);
            test.Scores[k] = filter[k % T.Count].Score;
            for (int other = 0; other <= k; other++)
            {
                test.Information[k, other] = Vectors.Dot(own, whitened[(other * rows)..]);
            }
        }

        ArrayPool<double>.Shared.Return(rented);
        return test;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyLane(ReadOnlySpan<double> interleaved, int stride, Span<double> column)
    {
        for (int row = 0; row < column.Length; row++)
        {
            column[row] = interleaved[row * stride];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh<T>(Span<T> surprises)
        where T : unmanaged, ILanes<T>
    {
        for (int row = 0; row < surprises.Length; row++)
        {
            var innovation = residuals.Innovations[row];
            surprises[row] *= Math.Sqrt(
                sandwich ? (innovation.Slope * innovation.Slope) + (LeastShare * innovation.Precision) : innovation.Precision
            );
        }
    }
}

/// <summary>The gradient and the information of several constant coefficients, at zero.</summary>
internal sealed record JointScoreTest(double[] Scores, SymmetricMatrix Information)
{
    public ScoreTest this[int k] => new(Scores[k], Math.Max(Information[k, k], 0));

    /// <summary>The test of one coefficient once another is in the model, with a prior variance.</summary>
    public ScoreTest After(int added, double variance, int k)
    {
        double share = Information[k, added] / (this[added].Information + (1 / variance));
        return new(Scores[k] - (share * Scores[added]), Math.Max(Information[k, k] - (share * Information[k, added]), 0));
    }

    /// <summary>The same for all of them.</summary>
    public JointScoreTest After(int added, double variance)
    {
        double[] column = new double[Scores.Length];
        for (int k = 0; k < column.Length; k++)
        {
            column[k] = Information[k, added];
        }

        var rest = new JointScoreTest([.. Scores], Information.Copy());
        double reciprocal = 1 / (this[added].Information + (1 / variance));
        Vectors.AddScaled(rest.Scores, column, -reciprocal * Scores[added]);
        rest.Information.AddOuter(column, -reciprocal);
        return rest;
    }
}
