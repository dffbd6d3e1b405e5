namespace Driftgraph;

/// <summary>How far a long call has come.</summary>
public sealed class WorkProgress
{
    internal WorkProgress(string stage, double fraction) => (Stage, Fraction) = (stage, fraction);

    /// <summary>What is being done, in words that may change between releases.</summary>
    public string Stage { get; }

    /// <summary>An estimate of the share of that stage's time that has passed, from 0 to 1.</summary>
    public double Fraction { get; }
}
