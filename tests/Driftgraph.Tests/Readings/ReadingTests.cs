using CsCheck;
using Driftgraph.Data;
using Driftgraph.Readings;
using Driftgraph.Tests.Support;
using MathNet.Numerics.Distributions;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Readings;

public class ReadingTests
{
    private static readonly Gen<double> Factors = Gen.OneOf(1e-120, 1e-9, 0.1, 1 / 3.0, 1, 2.54, 1e7, 1e120);

    public static TheoryData<ReadingKind> Kinds => Recorded.Inexact;

    [Theory]
    [InlineData(ScaleKind.Linear)]
    [InlineData(ScaleKind.Sqrt)]
    [InlineData(ScaleKind.Log)]
    public void A_scale_has_its_inverse_and_its_Jacobian(ScaleKind kind) =>
        Seeded.Sample(Gen.Select(Factors, Gen.Double[-50, 500]), 200, test =>
        {
            var (unit, raw) = (test.Item1, test.Item1 * test.Item2);
            var scale = Scale.For(kind, [0, unit, 3 * unit, 90 * unit]);

            double rise = scale.Apply(raw + (1e-6 * unit)) - scale.Apply(raw - (1e-6 * unit));

            Assert.Equal(raw, scale.Invert(scale.Apply(raw)), 1e-10 * unit);
            Assert.Equal(1, rise / (2e-6 * unit) / scale.Slope(raw), 1e-5);
        });

    [Fact]
    public void A_log_scale_spans_any_range()
    {
        var scale = Scale.For(ScaleKind.Log, [1e-310, 1e-5, 0.5]);

        Assert.Equal(0.5, scale.Invert(scale.Apply(0.5)), 1e-12);
        Assert.Equal(Math.Log(0.5 / 1e-5), scale.Apply(0.5) - scale.Apply(1e-5), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_kind_is_found_in_any_units(ReadingKind kind) =>
        Seeded.Sample(Gen.Select(Factors, Gen.Int[1, 999]), 40, test =>
        {
            var (values, plain) = (Values(kind, test.Item2), Normals(200, test.Item2));

            Assert.Equal(kind, new RecordedValues([.. values.Select(value => value * test.Item1)]).Kind);
            Assert.Equal(ReadingKind.Continuous, new RecordedValues([.. plain.Select(value => value * test.Item1)]).Kind);
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Cells_tile_the_line_and_hold_what_is_recorded_in_them(ReadingKind kind) =>
        Seeded.Sample(Gen.Select(Factors, Gen.Enum<ScaleKind>(), Gen.Int[1, 999]), 40, test =>
        {
            var values = new RecordedValues([.. Values(kind, test.Item3).Select(value => value * test.Item1)]);
            var reading = values.As(kind).On(Scale.For(test.Item2, values.Sorted));
            var units = new Units(reading, Scaling.Of([.. values.Sorted.Select(reading.Scale.Apply)]));

            Assert.All(values.Sorted.Distinct(), raw =>
                Assert.Equal(raw, units.Restore(units.Standardise(raw)), 1e-9 * test.Item1)
            );
            Assert.All(Normals(50, test.Item3).Select(normal => 2 * normal), underlying =>
            {
                double recorded = units.Record(underlying);
                var cell = units.Cell(recorded);
                Assert.True(reading.Allows(units.Restore(underlying)));
                Assert.InRange(underlying, cell.Low - 1e-9, cell.High + 1e-9);
                Assert.InRange(recorded, cell.Low - 1e-9, cell.High + 1e-9);
                if (reading.Resolution != Resolution.Exact && double.IsFinite(cell.High))
                {
                    Assert.Equal(recorded, units.Record(cell.High - 1e-7));
                    Assert.Equal(cell.High, units.Cell(units.Record(cell.High + 1e-7)).Low, 1e-9);
                }
            });
        });

    [Fact]
    public void One_vast_value_does_not_make_a_column_binary() =>
        Assert.Equal(ReadingKind.Continuous, new RecordedValues([.. Normals(50, 1), 1e12]).Kind);

    [Fact]
    public void A_stand_in_for_a_first_row_knows_nothing_of_the_last()
    {
        double[] series = Noisy(200, 1, (row, z) => row == 0 ? double.NaN
            : row < 100 ? 0.01 * z
            : z);

        var first = new StandardisedData(Table(("x", series))).Fillers[0][0];

        Assert.False(first.Steady);
        Assert.Equal(0, first.Value);
        Assert.Equal(1, first.Variance, 1e-12);
    }

    [Fact]
    public void Whole_numbers_can_be_read_as_counts_however_far_apart()
    {
        Assert.Equal(new EvenGrid(0, 1), new RecordedValues([1003, 1010, 1500, 1012]).As(ReadingKind.Count).Resolution);
        Assert.Null(new RecordedValues([1003.3, 1010, 1500, 1012]).As(ReadingKind.Count));
        Assert.Null(new RecordedValues([-1, 0, 1, 2]).As(ReadingKind.Count));
    }

    [Theory]
    [InlineData(ReadingKind.Binary)]
    [InlineData(ReadingKind.Count)]
    [InlineData(ReadingKind.Rating)]
    [InlineData(ReadingKind.Bounded)]
    public void The_marginal_effect_is_the_slope_of_the_recorded_mean(ReadingKind kind)
    {
        const double Step = 0.01;
        var units = Recorded.UnitsOf(kind);
        double Mean(double mean, double deviation) =>
            Column(16_000, k => ((k + 0.5) / 1000) - 8).Sum(x => units.Record(x) * Normal.PDF(mean, deviation, x) / 1000);

        Assert.All([(-1.5, 0.6), (0.2, 0.3), (0.5, 1), (1.2, 0.5), (3, 0.7)], ((double Mean, double Deviation) normal) =>
            Assert.Equal(
                (Mean(normal.Mean + Step, normal.Deviation) - Mean(normal.Mean - Step, normal.Deviation)) / (2 * Step),
                units.MarginalEffect(normal.Mean, normal.Deviation),
                1e-3
            )
        );
    }

    private static double[] Values(ReadingKind kind, int seed) => Noisy(300, seed, (_, z) => kind switch
            {
                ReadingKind.Binary => z > 1 ? 1 : 0,
                ReadingKind.Count => Math.Floor(Math.Exp(z)),
                ReadingKind.Rating => Math.Clamp(Math.Round(3 + z), 1, 5),
                ReadingKind.Gauge => Math.Pow(Math.Round(6 + z), 1.5),
                _ => Math.Max(0, z + 0.5),
            });
}
