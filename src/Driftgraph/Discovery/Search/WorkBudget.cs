using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// Bounds one variable's search by a count of terms × noise components over its scores, so that where a dense system ends does
/// not depend on the machine. The bound is soft: past it, a move has to promise ever more.
/// </summary>
/// <param name="size">The usual most work.</param>
internal sealed class WorkBudget(double size)
{
    /// <summary>A sparse system needs a tenth of this.</summary>
    public const double Usual = 2500;

    private const double NatsPerBudget = 20;

    /// <summary>The work done so far, in budgets.</summary>
    public double Spent { get; private set; }

    /// <summary>The nats that a move must promise beyond the usual.</summary>
    public double Surcharge => NatsPerBudget * Math.Max(0, Spent - 1);

    /// <summary>A season is in every structure, so it is no sign of a search that has run away.</summary>
    public void Charge(Structure structure) =>
        Spent += (1 + structure.Terms.Count(term => term.Feature.HasCause)) * structure.NoiseComponents / size;
}
