using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// Bounds one variable's search by counts, so that where a dense system ends does not depend on the machine. The bound is soft:
/// as it nears, scores get rougher and a move has to promise ever more. A sparse system notices neither.
/// </summary>
/// <param name="size">The usual most work, in terms × noise components summed over the structures that are scored or screened.</param>
/// <param name="rows">The rows in the data.</param>
internal sealed class WorkBudget(double size, int rows)
{
    public const double Usual = 1300;

    /// <summary>The budgets after which nothing new is tried.</summary>
    public const double Overdraft = 1.6;

    /// <summary>The <see cref="MechanismScorer.Slack"/> of a dense system, where the structures that are missed matter far more.</summary>
    public const double DenseSlack = 10;

    // A sparse system needs no more than this share.
    private const double SparseShare = 0.5;

    // A long filter with many states counts for its rows × states² over this instead, where that is more.
    private const double StepsPerUnit = 3e5;

    // The surcharge when the budget is spent. Gains grow with the rows, so beyond this many the surcharge does too.
    private const double NatsWhenSpent = 4,
        UsualRows = 2500;

    /// <summary>The work done so far, in budgets.</summary>
    public double Spent { get; private set; }

    public bool IsExhausted => Spent > 1;

    /// <summary>Where gains are so large that no surcharge holds them back, this does.</summary>
    public bool IsOverdrawn => Spent > Overdraft;

    /// <summary>The nats that a move must promise beyond the usual.</summary>
    public double Surcharge => NatsWhenSpent * Math.Max(1, rows / UsualRows) * Strain * Strain;

    public double Slack => double.Lerp(1, DenseSlack, Math.Min(1, Math.Pow(Spent / (2 * SparseShare), 3)));

    /// <summary>Zero in a sparse system, and one when the budget is spent.</summary>
    private double Strain => Math.Max(0, Spent - SparseShare) / (1 - SparseShare);

    /// <summary>A season is in every structure, so it counts only for the time that it takes.</summary>
    public void Charge(Structure structure)
    {
        int terms = 1 + structure.Terms.Count(term => term.Feature.HasCause),
            states = structure.Terms.Sum(term => int.PopCount((int)term.Parts));
        Spent += Math.Max(terms * structure.NoiseComponents, (double)rows * states * states / StepsPerUnit) / size;
    }
}
