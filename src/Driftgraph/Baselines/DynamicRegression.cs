using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Saem;
using Driftgraph.Scoring;

namespace Driftgraph.Baselines;

/// <summary>
/// The paper's two state-space baselines: the target on all predictors, every coefficient drifting, and no causal graph.
/// </summary>
internal sealed class DynamicRegression
{
    private const int MostPredictors = 12,
        Sweeps = 200;
    private readonly PredictionProblem problem;
    private readonly Feature[] predictors;

    // The training sample as a table: the response in the first column, and a column for each predictor.
    private readonly StandardisedData data;
    private readonly int effect;

    public DynamicRegression(PredictionProblem problem)
    {
        this.problem = problem;
        var offered = problem.AllVariables(problem.SparingLags);
        double[] covariances = new CentredMoments(problem.Training(offered)).Cross;
        predictors =
        [
            .. offered
                .Index()
                .OrderByDescending(p => Math.Abs(covariances[p.Index]))
                .Take(MostPredictors)
                .Select(p => p.Item)
                .OrderBy(p => p.Lag),
        ];

        var sample = problem.Training(predictors);
        double[][] columns = [sample.Y, .. predictors.Select((_, k) => Array.ConvertAll(sample.X, x => x[k]))];
        data = new StandardisedData(new SeriesTable([.. columns.Select((_, k) => $"{k}")], columns), aroundMean: true);
        effect = Array.IndexOf(data.TableColumns, 0);
    }

    private IEnumerable<Feature> Causes =>
        Enumerable.Range(0, data.Variables).Where(v => v != effect).Select(v => new Lagged(v, 0));

    /// <summary>A constant noise variance, and parameters from the Kalman filter's likelihood.</summary>
    public Func<int, NormalPrediction> ByKalmanFilter()
    {
        var structure = Structure.Plain.With(Causes, TermKind.Mean | TermKind.Drift);
        return Predictor(new MechanismScorer(data, effect, problem.Workers.Width).Score(structure).Mechanism);
    }

    /// <summary>A drifting noise variance too, and parameters from SAEM with CPF-AS.</summary>
    public Func<int, NormalPrediction> ByParticles()
    {
        var options = new FitOptions
        {
            Seed = problem.Seed,
            Saem = new SaemOptions { Sweeps = Sweeps },
        };
        var layout = new DenseLayout([(effect, Causes)], driftingVariance: true);
        return Predictor(SaemRun.Start(data, layout, options, problem.Workers, _ => { }).State.ToMechanism(data, layout, 0));
    }

    private Func<int, NormalPrediction> Predictor(Mechanism mechanism) =>
        predicted =>
        {
            var scalings = Array.ConvertAll(data.Units[0], units => units.Scaling);
            var rows = Enumerable.Range(0, predicted + 1);
            double[][] x = [.. rows.Select(row => problem.Predictors(row, predictors))];
            var design = new Design(
                mechanism,
                [.. rows.Select(row => scalings[effect].Standardise(problem.Response(row, predicted, predictors)))],
                cause => new FeatureColumn(
                    Array.ConvertAll(x, values =>
                        cause.IsLevel ? 1 : scalings[cause.Variable].Standardise(values[data.TableColumns[cause.Variable] - 1])
                    ),
                    new double[x.Length]
                )
            );
            var filter = new MechanismFilter<Lanes1>(mechanism);
            for (int row = 0; row < predicted; row++)
            {
                filter.Step(design, row);
            }

            var (coefficients, volatility) = filter.State;
            var (mean, variance) = coefficients.Project(design[predicted].Loadings);
            variance += Math.Pow(mechanism.Noise.Deviation(volatility.First.Mean + (volatility.First.Variance / 2)), 2);
            return new NormalPrediction(scalings[effect].Restore(mean), variance * Math.Pow(scalings[effect].Scale, 2));
        };
}
