using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// Bounds one variable's search by counts, so that where a dense system ends does not depend on the machine. The bound is soft:
/// past it, a move has to promise ever more.
/// </summary>
/// <param name="size">The usual most work, in terms × noise components summed over the scores.</param>
/// <param name="rows">The rows in the data.</param>
internal sealed class WorkBudget(double size, int rows)
{
    /// <summary>A sparse system needs a tenth of this.</summary>
    public const double Usual = 2500;

    // A long filter with many states counts for its rows × states² over this instead, where that is more.
    private const double StepsPerUnit = 1e5;

    // Gains grow with the rows, so beyond this many the surcharge does too.
    private const double NatsPerBudget = 20,
        UsualRows = 2500;

    /// <summary>The work done so far, in budgets.</summary>
    public double Spent { get; private set; }

    /// <summary>The nats that a move must promise beyond the usual.</summary>
    public double Surcharge => NatsPerBudget * Math.Max(1, rows / UsualRows) * Math.Max(0, Spent - 1);

    /// <summary>A season is in every structure, so it counts only for the time that it takes.</summary>
    public void Charge(Structure structure)
    {
        int terms = 1 + structure.Terms.Count(term => term.Feature.HasCause),
            states = structure.Terms.Sum(term => int.PopCount((int)term.Parts));
        Spent += Math.Max(terms * structure.NoiseComponents, (double)rows * states * states / StepsPerUnit) / size;
    }
}
