using Driftgraph.Fitted;
using Driftgraph.Models;

namespace Driftgraph.Files.Results;

/// <summary>What those who present a model need to know of it.</summary>
internal static class ModelFacts
{
    /// <summary>A variable's standard deviation in a recording.</summary>
    public static double DeviationOf(this FittedModel model, string variable, FittedRecording recording) =>
        recording.State[model.IndexOf(variable)].Units.Deviation;

    public static ScaleKind ScaleOf(this FittedModel model, string variable) =>
        model.Recordings[0].State[model.IndexOf(variable)].Units.Reading.Scale.Kind;

    /// <summary>The terms of a link, or of its edge that begins at a lag, with their places in the effect's mechanism.</summary>
    public static (int Index, Term Term)[] TermsOf(this FittedModel model, string cause, string effect, int? lag = null)
    {
        int source = model.IndexOf(cause);
        return
        [
            .. model
                .Mechanisms[model.IndexOf(effect)][0]
                .Terms.Index()
                .Where(entry => entry.Item.Feature.Variable == source && (lag is null || entry.Item.Feature.Lag == lag)),
        ];
    }

    /// <summary>Whether a scale, a bend or a bound makes the slope of a link or an edge vary with the variables' values.</summary>
    public static bool DependsOnValues(this FittedModel model, string cause, string effect, int? lag = null) =>
        model.ScaleOf(cause) != ScaleKind.Linear
        || model.ScaleOf(effect) != ScaleKind.Linear
        || model.Recordings[0].Paths[model.IndexOf(effect)].MarginalEffects is not null
        || model.TermsOf(cause, effect, lag).Any(entry => !entry.Term.Feature.IsLinear);

    /// <summary>A weighted sum of some terms' coefficients in a row, with a band of so many standard deviations each way.</summary>
    public static Estimate Interval(this MechanismPaths paths, int[] terms, double[] weights, int row, double reach)
    {
        var (mean, deviation) = paths.Sum(terms, weights, row);
        return new Estimate(mean, mean - (reach * deviation), mean + (reach * deviation));
    }
}
