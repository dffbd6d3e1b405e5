using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Scoring;

/// <summary>
/// A mechanism with its constant coefficients held at their posterior means, and folded into one state. A filter's cost grows as
/// the square of its states, and most of a dense mechanism's are constants. Many rows pin those down, so the folded likelihood
/// changes with the other numbers almost as the whole one does.
/// </summary>
internal sealed class Fold
{
    // With fewer constants than this there is little to save, and with fewer rows to each they are too loose to be held.
    private const int FewestConstants = 10,
        RowsPerConstant = 30;

    private static readonly Term Rest = new(Feature.Level, Mean: 1, MeanVariance: 0, RecordingVariance: 0, Drift: null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Fold(Design whole, Mechanism mechanism)
    {
        var filter = new MechanismFilter<Lanes1>(mechanism);
        for (int row = 0; row < whole.Rows; row++)
        {
            LogLikelihood += filter.Step(whole, row).Value;
        }

        var kept = StateSpace
            .OfCoefficients(mechanism)
            .Blocks.FindAll(block => block.Part != Part.Mean || !IsHeld(mechanism.Terms[block.Term], mechanism.Effect));
        Design = whole.Given(
            [.. kept.SelectMany(block => Enumerable.Range(block.Start, block.Order))],
            filter.State.Coefficients.Mean
        );
    }

    /// <summary>Of the whole mechanism, with its constants integrated out.</summary>
    public double LogLikelihood { get; }

    /// <summary>The rows for <see cref="Apply"/>'s mechanisms.</summary>
    public Design Design { get; }

    public static bool Pays(Mechanism mechanism, int rows) =>
        mechanism.Terms.Count(term => IsHeld(term, mechanism.Effect)) is var held
        && held >= FewestConstants
        && rows >= RowsPerConstant * held;

    public static Mechanism Apply(Mechanism mechanism) =>
        mechanism with
        {
            Terms =
            [
                .. Array.ConvertAll(mechanism.Terms, term =>
                    IsHeld(term, mechanism.Effect) ? term with { MeanVariance = 0 } : term
                ),
                Rest,
            ],
        };

    /// <summary>The level and the variable's last row trade off against drift and noise, so they stay free.</summary>
    private static bool IsHeld(Term term, int effect) =>
        term is { MeanVariance: > 0, RecordingVariance: 0, Feature.IsLevel: false }
        && !(term.Feature is Lagged { Lag: 1 } && term.Feature.Variable == effect);
}
