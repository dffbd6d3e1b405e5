using Driftgraph.Models;

namespace Driftgraph.Discovery.Scoring;

/// <summary>Which parts a coefficient has. With both it drifts around a mean; with neither the term is absent.</summary>
[Flags]
internal enum TermKind
{
    Absent = 0,
    Mean = 1,
    Drift = 2,

    /// <summary>For a level only: its drift is a smooth trend.</summary>
    Smooth = 4,
}

internal readonly record struct TermChoice(Regressor Regressor, TermKind Kind)
{
    public bool HasMean => (Kind & TermKind.Mean) != 0;

    public bool Drifts => (Kind & TermKind.Drift) != 0;

    public bool IsSmooth => (Kind & TermKind.Smooth) != 0;
}

/// <summary>One hypothesis about a variable: a <see cref="Mechanism"/> without its numbers.</summary>
/// <param name="Terms">The terms present, sorted by regressor.</param>
/// <param name="Volatile">Whether the noise variance drifts.</param>
/// <param name="NoiseComponents">The number of Gaussians in the noise.</param>
internal sealed record Structure(TermChoice[] Terms, bool Volatile, int NoiseComponents)
{
    /// <summary>A constant level and Gaussian noise.</summary>
    public static Structure Plain { get; } = new([new(Regressor.Level, TermKind.Mean)], Volatile: false, NoiseComponents: 1);

    /// <summary>The lag-0 causes, in increasing order.</summary>
    public int[] Parents() => [.. Terms.Where(term => term.Regressor.IsInstantaneous).Select(term => term.Regressor.Variable)];

    public TermKind KindOf(Regressor regressor)
    {
        foreach (var term in Terms)
        {
            if (term.Regressor == regressor)
            {
                return term.Kind;
            }
        }

        return TermKind.Absent;
    }

    public Structure With(Regressor regressor, TermKind kind)
    {
        var terms = new List<TermChoice>(Terms);
        terms.RemoveAll(term => term.Regressor == regressor);
        if (kind != TermKind.Absent)
        {
            terms.Insert(terms.FindLastIndex(term => term.Regressor.CompareTo(regressor) < 0) + 1, new(regressor, kind));
        }

        return this with
        {
            Terms = [.. terms],
        };
    }

    public Structure Without(Regressor regressor, TermKind parts) => With(regressor, KindOf(regressor) & ~parts);

    /// <summary>
    /// This structure with each other account of a variable's persistence: an own lag, a wandering level, or a trend.
    /// </summary>
    public IEnumerable<Structure> OtherAccounts(Regressor? ownLag)
    {
        const TermKind Wandering = TermKind.Mean | TermKind.Drift;
        var lagged = ownLag is { } lag ? With(lag, KindOf(lag) | TermKind.Mean) : this;
        return new[]
        {
            lagged.With(Regressor.Level, TermKind.Mean),
            With(Regressor.Level, Wandering),
            lagged.With(Regressor.Level, Wandering | TermKind.Smooth),
        }.Where(other => other != this);
    }

    public bool Equals(Structure? other) =>
        other is not null
        && (Volatile, NoiseComponents) == (other.Volatile, other.NoiseComponents)
        && Terms.SequenceEqual(other.Terms);

    public override int GetHashCode()
    {
        int hash = HashCode.Combine(Volatile, NoiseComponents);
        foreach (var term in Terms)
        {
            hash = HashCode.Combine(hash, term.Regressor.Variable, term.Regressor.Lag, (int)term.Kind);
        }

        return hash;
    }
}
