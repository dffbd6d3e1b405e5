using Driftgraph.Discovery.Moves;
using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using static Driftgraph.Tests.Support.Systems;
using static Driftgraph.Tests.Support.Tabulated;

namespace Driftgraph.Tests.Discovery;

/// <summary>Each shortcut that a dense system takes, against the long way round.</summary>
public class DenseSearchTests
{
    private const int Causes = 12;
    private static readonly SearchRules Free = new((_, _) => EdgeRule.Free, new LagLimit(4, 30));

    [Theory]
    [InlineData(false, 1, 1)]
    [InlineData(true, 1, 2)]
    [InlineData(true, 2, 3)]
    public void Folding_the_constants_keeps_the_evidence_to_a_nat(bool isVolatile, int components, int seed)
    {
        var (data, effect, structure) = Dense(isVolatile ? Volatile() : Steady(), seed);
        var scorer = new MechanismScorer(data, effect, LaneWidths.Widest);
        structure = structure with { Volatile = isVolatile, NoiseComponents = components };
        var (folded, layout) = (scorer.Score(structure), new Parameterisation(data, effect, structure, new(), scorer.Priors));
        var design = new Design(data, folded.Mechanism);

        var whole = new Laplace(
            points => Likelihood.ByStretch(design, Array.ConvertAll(points, layout.Build), 200, LaneWidths.Widest),
            Array.ConvertAll(layout.Parameters, parameter => parameter.Prior),
            tolerance: 0.01
        ).Integrate(Array.ConvertAll(layout.Parameters, parameter => folded.ValueOf(parameter).Value));

        Assert.True(Fold.Pays(folded.Mechanism, data.Rows));
        Assert.Equal(whole.LogEvidence, folded.LogEvidence, 1.0);
    }

    [Fact]
    public void With_Gaussian_noise_the_loss_of_a_constant_follows_exactly_from_its_posterior()
    {
        var (data, effect, structure) = Dense(Steady(), seed: 4);
        var context = Free.For(new(data), effect, Workers.Single);
        var mechanism = context.Scorer.Score(structure).Mechanism;
        double LogLikelihood(Mechanism m) => Likelihood.Of(new Design(data, m), [m], LaneWidth.Scalar)[0];

        var moves = Removals.From(context.Fit(structure, mechanism), context).ToArray();

        Assert.All(mechanism.CausalTerms.Where(term => term.Drift is null), term =>
        {
            double change =
                LogLikelihood(mechanism with { Terms = [.. mechanism.Terms.Except([term])] }) - LogLikelihood(mechanism);
            Assert.Equal(
                change < 0 ? change / 2 : change,
                moves.Single(move => move.To == structure.Without(term.Feature.Equals)).Gain,
                1e-6
            );
        });
    }

    [Fact]
    public void One_inner_product_gives_a_candidate_the_score_that_its_own_filter_would()
    {
        var (data, effect, structure) = Dense(Volatile(), seed: 5);
        var context = Free.For(new(data), effect, Workers.Single);
        structure = structure with { Volatile = true };
        var fit = context.Fit(structure, context.Scorer.Score(structure).Mechanism);
        double[][] columns = [.. Enumerable.Range(0, data.Variables).Select(v => context.Columns[new Lagged(v, 2)].Values)];

        var test = LaneWidths.Widest.Run(new JointScreen(fit.Residuals, fit.Mechanism, columns));

        Assert.All(columns.Zip(test.Scores), each =>
            Assert.Equal(each.Second, Vectors.Dot(each.First, fit.Residuals.Smoothed()), 1e-6)
        );
    }

    [Fact]
    public void Among_many_variables_a_far_link_a_U_and_a_drifting_one_are_still_found()
    {
        const int Rows = 600;
        double[][] causes = [.. Enumerable.Range(0, 36).Select(seed => Normals(Rows, seed, persistence: 0.3))];
        double[] strength = Normals(Rows, 50, persistence: 0.97);
        double Back(int cause, int row, int lag) => causes[cause][Math.Max(0, row - lag)];
        double[] effect = Noisy(Rows, 51, (row, noise) =>
            noise + (0.6 * Back(3, row, 17)) + Math.Abs(Back(11, row, 1)) + (0.6 * strength[row] * Back(29, row, 2))
        );

        var graph = Causal.FindGraph(Table([("y", effect), .. causes.Select((values, k) => ($"c{k}", values))]));

        Assert.Equal(["c11 -> y", "c29 -> y", "c3 -> y"], graph.Chosen().Order());
    }

    [Fact]
    public void A_search_that_goes_on_from_a_reversed_edge_and_a_false_one_mends_both()
    {
        var data = new StandardisedData(
            Draw(
                500,
                7,
                [Variable(0, Skewed), .. Enumerable.Range(1, 7).Select(v => Variable(v, Skewed, Constant(v - 1, 0.7)))]
            ).Table
        );
        int Place(int number) => Array.IndexOf(data.Names, $"x{number}");
        var start = Array.ConvertAll(data.Names, _ => (Structure.Plain, (ScoredStructure)null));
        foreach (int number in Enumerable.Range(3, 6))
        {
            start[Place(number)].Item1 = Structure.Plain.With(new Lagged(Place(number - 1), 0), TermKind.Mean);
        }

        start[Place(1)].Item1 = Structure
            .Plain.With(new Lagged(Place(2), 0), TermKind.Mean)
            .With(new Lagged(Place(6), 1), TermKind.Mean);

        var result = new GraphSearch(data, Free with { Start = start }, seed: 1, Workers.Single).Run((_, _) => { });

        Assert.Single(result.Chosen[Place(1)].Structure.Terms);
        Assert.All(Enumerable.Range(2, 7), number => Assert.Equal([Place(number - 1)], result.Chosen[Place(number)].Parents));
    }

    [Fact]
    public void The_progress_of_a_whole_fit_rises_from_near_zero_to_near_one()
    {
        var heard = new Listener();

        Causal.Fit(Chain(300, 1).Table, new FitOptions { Threads = 1 }, heard);

        Assert.InRange(heard.Shares[0], 0, 0.2);
        Assert.InRange(heard.Shares[^1], 0.85, 1);
        Assert.All(heard.Shares.Zip(heard.Shares.Skip(1)), step => Assert.InRange(step.Second - step.First, -0.1, 0.2));
    }

    /// <summary>One effect of many constant causes and a drifting one, and its true terms.</summary>
    private static (StandardisedData Data, int Effect, Structure Structure) Dense(Noise noise, int seed)
    {
        var causes = Enumerable.Range(0, Causes);
        var data = new StandardisedData(
            Draw(
                800,
                seed,
                [
                    .. causes.Select(v => Variable(v, Steady(), Constant(v, 0.7, 1))),
                    Variable(Causes, noise, [Drifting(0, 0.4), .. causes.Skip(1).Select(v => Constant(v, 0.04 * v))]),
                ]
            ).Table
        );
        Lagged Row(int v) => new(Array.IndexOf(data.Names, $"x{v + 1}"), 0);
        return (
            data,
            Row(Causes).Variable,
            Structure.Plain.With(causes.Select(Row), TermKind.Mean).With(Row(0), TermKind.Mean | TermKind.Drift)
        );
    }

    private sealed class Listener : IProgress<WorkProgress>
    {
        public List<double> Shares { get; } = [];

        public void Report(WorkProgress value) => Shares.Add(value.Overall.Value);
    }
}
