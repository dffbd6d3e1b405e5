using System.Runtime.CompilerServices;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Filtering;

/// <summary>The log likelihoods of many versions of one mechanism, as many to a pass as there are lanes.</summary>
internal static class Likelihood
{
    /// <summary>
    /// For each mechanism, the log likelihood of each of <paramref name="stretches"/> runs of consecutive rows.
    /// </summary>
    public static double[][] ByStretch(Design design, Mechanism[] mechanisms, int stretches, LaneWidth width) =>
        width.Run(new Kernel(design, mechanisms, stretches));

    public static double[] Of(Design design, Mechanism[] mechanisms, LaneWidth width) =>
        [.. ByStretch(design, mechanisms, 1, width).Select(stretches => stretches[0])];

    private sealed class Kernel(Design design, Mechanism[] mechanisms, int stretches) : ILaneKernel<double[][]>
    {
        public double[][] Run<T>()
            where T : unmanaged, ILanes<T>
        {
            double[][] results = new double[mechanisms.Length][];
            var sums = new LaneBuffer<T>(stretches);
            for (int first = 0; first < mechanisms.Length; first += T.Count)
            {
                Pass(new MechanismFilter<T>(mechanisms.AsSpan(first)), sums.Span);
                for (int lane = 0; lane < Math.Min(T.Count, mechanisms.Length - first); lane++)
                {
                    double[] result = results[first + lane] = new double[stretches];
                    for (int stretch = 0; stretch < result.Length; stretch++)
                    {
                        result[stretch] = sums[stretch, lane];
                    }
                }
            }

            return results;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Pass<T>(MechanismFilter<T> filter, Span<T> sums)
            where T : unmanaged, ILanes<T>
        {
            for (int stretch = 0, row = 0; stretch < sums.Length; stretch++)
            {
                T sum = 0;
                for (long end = (stretch + 1L) * design.Rows / sums.Length; row < end; row++)
                {
                    sum += filter.Step(design, row);
                }

                sums[stretch] = sum;
            }
        }
    }
}
