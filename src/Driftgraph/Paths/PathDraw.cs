using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Paths;

/// <summary>One draw from a mechanism's posterior: the path of each coefficient, and then that of the log variance.</summary>
internal sealed class PathDraw(StandardisedData data, Mechanism mechanism, RandomStream random, int sweeps)
    : ILaneKernel<double[][]>
{
    public double[][] Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var sampler = new PathSampler<T>(new Design(data, mechanism), data.Recordings, mechanism, random);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            sampler.DrawCoefficients();
            sampler.DrawNoise();
        }

        return
        [
            .. mechanism.Terms.Select((_, term) => sampler.Path(block => block.Term == term)),
            Array.ConvertAll(sampler.Volatility, value => value + mechanism.Noise.LogVariance),
        ];
    }
}
