using Driftgraph.Features;
using Driftgraph.Models;

namespace Driftgraph.Fitted;

/// <summary>The summed slopes of the terms from one cause, in the data's own units.</summary>
internal sealed class SlopePath
{
    private readonly LocalSlopes slopes;
    private readonly MechanismPaths paths;
    private readonly Feature[] features;
    private readonly int[] terms;
    private readonly int effect;
    private readonly double reach;

    /// <param name="model">The model.</param>
    /// <param name="recording">The recording.</param>
    /// <param name="cause">The cause.</param>
    /// <param name="effect">The effect.</param>
    /// <param name="lag">The lag at which the terms begin; null for all of them.</param>
    /// <param name="reach">How many standard deviations a band reaches each way.</param>
    public SlopePath(FittedModel model, FittedRecording recording, string cause, string effect, int? lag, double reach)
    {
        (this.effect, this.reach, slopes) = (model.IndexOf(effect), reach, new LocalSlopes(recording));
        var (source, all) = (
            model.IndexOf(cause),
            Array.ConvertAll(model.Mechanisms[this.effect][0].Terms, term => term.Feature)
        );
        terms = [.. Enumerable.Range(0, all.Length).Where(k => all[k].Variable == source && all[k].Lag == (lag ?? all[k].Lag))];
        (features, paths) = (Array.ConvertAll(terms, k => all[k]), recording.Paths[this.effect]);
    }

    public Estimate this[int row]
    {
        get
        {
            // One value of the cause serves all lags, or terms of opposite sign would swing with every change in it.
            double unit = slopes.RawPerUnit(effect, row) / slopes.RawPerUnit(features[0].Variable, row - features[0].Lag);
            Span<double> weights = stackalloc double[terms.Length];
            for (int k = 0; k < terms.Length; k++)
            {
                weights[k] = slopes.Factor(effect, features[k], row);
            }

            var (mean, deviation) = paths.Sum(terms, weights, row);
            return new Estimate(unit * mean, unit * (mean - (reach * deviation)), unit * (mean + (reach * deviation)));
        }
    }
}
