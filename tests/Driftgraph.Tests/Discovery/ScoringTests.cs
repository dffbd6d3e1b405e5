using Driftgraph.Discovery.Moves;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using static Driftgraph.Tests.Support.Systems;

namespace Driftgraph.Tests.Discovery;

public class ScoringTests
{
    private static readonly StandardisedData Data = new(Chain(300, 1).Table);
    private static readonly int Cause = Array.IndexOf(Data.Names, "x1"),
        Effect = Array.IndexOf(Data.Names, "x2");
    private static readonly MechanismScorer Scorer = new(Data, Effect, LaneWidths.Widest);

    [Fact]
    public void The_evidence_is_close_to_a_sum_over_a_grid_of_the_parameters()
    {
        var structure = Structure.Plain.With(new Lagged(Cause, 0), TermKind.Drift);
        var (scored, layout) = (Scorer.Score(structure), new Parameterisation(Data, Effect, structure, new(), Scorer.Priors));
        double[] steps = [0.08, 0.2, 0.4];
        double[][] grid =
        [
            .. Enumerable
                .Range(0, 17 * 17 * 17)
                .Select(i =>
                    new[] { i % 17, i / 17 % 17, i / 289 }
                        .Select((k, p) => scored.ValueOf(layout.Parameters[p]).Value + ((k - 8) * steps[p]))
                        .ToArray()
                ),
        ];

        double[] likelihoods = Likelihood.Of(
            new Design(Data, scored.Mechanism),
            Array.ConvertAll(grid, layout.Build),
            LaneWidths.Widest
        );
        double LogPrior(double[] point) =>
            layout
                .Parameters.Select((p, k) => LogSpace.NormalDensity(point[k], p.Prior.Mean, Math.Pow(p.Prior.Deviation, 2)))
                .Sum();

        Assert.Equal(
            LogSpace.Sum(grid.Select((point, i) => likelihoods[i] + LogPrior(point))) + steps.Sum(Math.Log),
            scored.LogEvidence,
            0.4
        );
    }

    [Fact]
    public void With_Gaussian_noise_the_screen_gives_a_constant_term_its_exact_gain()
    {
        var mechanism = Scorer.Score(Structure.Plain.With(new Lagged(Cause, 0), TermKind.Drift)).Mechanism;
        var candidate = new Lagged(Array.IndexOf(Data.Names, "x3"), 1);
        var larger = mechanism with
        {
            Terms =
            [
                .. mechanism.Terms,
                new Term(candidate, 0, Scorer.Priors.MeanVariance(new(candidate, TermKind.Mean)), 0, null),
            ],
        };
        static double LogLikelihood(Mechanism m) => Likelihood.Of(new Design(Data, m), [m], LaneWidth.Scalar)[0];

        Assert.Equal(
            LogLikelihood(larger) - LogLikelihood(mechanism),
            Screen(mechanism, LaneWidths.Widest).Single(p => p.Feature == candidate).Mean,
            1e-6
        );
    }

    [Fact]
    public void The_screen_sees_an_edge_that_drifts_around_zero_at_every_width()
    {
        var mechanism = Scorer.Score(Structure.Plain).Mechanism;
        var scalar = Screen(mechanism, LaneWidth.Scalar);

        Assert.InRange(scalar.Single(promise => promise.Feature == new Lagged(Cause, 0)).Drift, 10, 1000);
        Assert.InRange(scalar.Single(promise => promise.Feature == new Lagged(Array.IndexOf(Data.Names, "x4"), 0)).Drift, -10, 2);
        Assert.All(scalar.Zip(Screen(mechanism, LaneWidth.Eight)), pair =>
            Assert.Equal(pair.First.Drift, pair.Second.Drift, 1e-6)
        );
    }

    private static Promise[] Screen(Mechanism mechanism, LaneWidth width) =>
        width.Run(
            new CandidateScreen(
                CandidatePanel.OfRows(Data, 1, Workers.Single with { Width = width }),
                new FittedStructure(Structure.Plain, mechanism, Residuals.Of(new Design(Data, mechanism), mechanism, width)),
                Scorer.Priors,
                probeDrift: true
            )
        );
}
