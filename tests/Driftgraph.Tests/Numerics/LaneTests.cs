using CsCheck;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Particles;
using Driftgraph.Tests.Support;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Tests.Numerics;

public class LaneTests
{
    [Fact]
    public void Exp_is_good_to_eleven_digits() =>
        Seeded.Sample(Gen.Double[-700, 700], 200, x =>
            Assert.Equal(1, LaneMath.First(LaneMath.Exp<Lanes8>(x)) / Math.Exp(x), 2e-11)
        );

    [Fact]
    public void Log_is_good_to_eleven_digits() =>
        Seeded.Sample(Gen.Double[-700, 700], 200, x => Assert.Equal(x, LaneMath.First(LaneMath.Log<Lanes8>(Math.Exp(x))), 1e-11));

    [Fact]
    public void The_reciprocal_root_is_good_to_eleven_digits() =>
        Seeded.Sample(Gen.Double[-600, 600], 200, x =>
            Assert.Equal(1, LaneMath.First(Lanes8.ReciprocalSqrt(Math.Exp(x))) * Math.Exp(x / 2), 1e-11)
        );

    [Fact]
    public void Normal_draws_in_lanes_pass_a_Kolmogorov_test_and_are_uncorrelated()
    {
        var normals = new LaneBuffer<Lanes8>(20_000);
        new LaneRandom<Lanes8>(1, Systems.Random(1)).FillNormal(0, normals.Span);
        double[] draws = normals.Doubles.ToArray();

        double distance = draws.Order().Select((z, i) => Math.Abs(Normal.CDF(0, 1, z) - ((i + 0.5) / draws.Length))).Max();
        Assert.InRange(distance * Math.Sqrt(draws.Length), 0, 1.95);
        MonteCarlo.AssertMean(3, draws.Select(z => Math.Pow(z, 4)));
        MonteCarlo.AssertMean(0, draws.Zip(draws.Skip(1), (a, b) => a * b));
        MonteCarlo.AssertMean(1, draws.Zip(draws.Skip(Lanes8.Count), (a, b) => a * a * b * b));
    }

    [Fact]
    public void Records_of_any_length_are_gathered_at_every_width() =>
        Seeded.Sample(Gen.Select(Gen.Int[0, 3], Gen.Int[1, 4], Gen.Int[0, 99].Array[8]), 100, sample =>
        {
            var (length, groups, picks) = sample;
            void Check<T>()
                where T : unmanaged, ILanes<T>
            {
                LaneBuffer<T> source = new(groups * length),
                    records = new(1),
                    target = new(length);
                int[] wanted = [.. picks[..T.Count].Select(pick => pick % (groups * T.Count))];
                foreach (int at in Enumerable.Range(0, source.Doubles.Length))
                {
                    source.Doubles[at] = at;
                }

                wanted.Select(record => BitConverter.Int64BitsToDouble(record)).ToArray().CopyTo(records.Doubles);
                LaneGather.Rows(source.Span, records.Span[0], target.Span);

                Assert.Equal(
                    from field in Enumerable.Range(0, length)
                    from record in wanted
                    select source[(record / T.Count * length) + field, record % T.Count],
                    target.Doubles.ToArray()
                );
            }

            Check<Lanes1>();
            Check<Lanes2>();
            Check<Lanes4>();
            Check<Lanes8>();
        });

    [Fact]
    public void An_autoregression_has_the_covariance_that_its_impulse_response_gives() =>
        Seeded.Sample(Gen.Double[-0.7, 0.7].Array[1, 4], 200, partial =>
        {
            var process = Autoregression.FromPartialCorrelations(partial, 0.3);
            double[] expected = DenseGaussian.Autocovariances(process, partial.Length);

            Assert.True(process.IsStationary);
            Assert.All(partial.Zip(process.PartialCorrelations()), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
            Assert.All(expected.Index(), lag => Assert.Equal(lag.Item, process.StationaryCovariance()[lag.Index, 0], 1e-6));
        });
}
