namespace Driftgraph;

/// <summary>How far a long call has come.</summary>
public sealed class WorkProgress
{
    internal WorkProgress(string stage, double fraction) => (Stage, Fraction) = (stage, fraction);

    /// <summary>What is being done, in words that may change between releases.</summary>
    public string Stage { get; }

    /// <summary>An estimate of the share of that stage's time that has passed, from 0 to 1.</summary>
    public double Fraction { get; }

    /// <summary>The time that the stage takes, roughly, over that of a fit's first search.</summary>
    internal double Size { get; init; } = 1;

    /// <summary>The same for all the stages of the search, so far as this stage can foresee them.</summary>
    internal double Foreseen { get; init; }

    /// <summary>An estimate of the share of the whole call's time that has passed; null if there is none.</summary>
    internal double? Overall { get; init; }
}
