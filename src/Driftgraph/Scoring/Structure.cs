using Driftgraph.Features;
using Driftgraph.Models;

namespace Driftgraph.Scoring;

/// <summary>Which parts a coefficient has. With both it drifts around a mean; with neither the term is absent.</summary>
[Flags]
internal enum TermKind
{
    Absent = 0,
    Mean = 1,
    Drift = 2,

    /// <summary>For a level only: its drift is a smooth trend.</summary>
    Smooth = 4,

    /// <summary>Its prior is on the scale of the effect's surprises, not its spread; see <see cref="ParameterPriors.FaintShare"/>.</summary>
    Faint = 8,
}

internal readonly record struct TermChoice(Feature Feature, TermKind Kind)
{
    public bool HasMean => (Kind & TermKind.Mean) != 0;

    public bool Drifts => (Kind & TermKind.Drift) != 0;

    public bool IsSmooth => (Kind & TermKind.Smooth) != 0;

    public bool IsFaint => (Kind & TermKind.Faint) != 0;

    /// <summary>Whether it has a mean, a drift or both.</summary>
    public TermKind Parts => Kind & (TermKind.Mean | TermKind.Drift);
}

/// <summary>One hypothesis about a variable: a <see cref="Mechanism"/> without its numbers.</summary>
/// <param name="Terms">The terms present, sorted by feature.</param>
/// <param name="Volatile">Whether the noise variance drifts.</param>
/// <param name="NoiseComponents">The number of Gaussians in the noise.</param>
internal sealed record Structure(TermChoice[] Terms, bool Volatile, int NoiseComponents)
{
    /// <summary>A constant level and Gaussian noise.</summary>
    public static Structure Plain { get; } = new([new(Feature.Level, TermKind.Mean)], Volatile: false, NoiseComponents: 1);

    /// <summary>Whether the noise is Gaussian, with a constant variance.</summary>
    public bool HasPlainNoise => !Volatile && NoiseComponents == 1;

    /// <summary>Whether its variable follows its own lags or a drifting level.</summary>
    public bool HasMemory(int effect) => Terms[0].Drifts || FeaturesOf(effect).Length > 0;

    public Structure WithPlainNoise() => this with { Volatile = false, NoiseComponents = 1 };

    /// <summary>The lag-0 causes, in increasing order.</summary>
    public int[] Parents() =>
        [.. Terms.Where(term => term.Feature.IsInstantaneous).Select(term => term.Feature.Variable).Distinct()];

    /// <summary>The features that read a variable.</summary>
    public Feature[] FeaturesOf(int cause) => [.. Terms.Select(term => term.Feature).Where(feature => feature.Variable == cause)];

    /// <summary>The terms that read a variable.</summary>
    public TermChoice[] TermsOf(int cause) => Array.FindAll(Terms, term => term.Feature.Variable == cause);

    /// <summary>Whether a term is the first, and so the least delayed, of those from its cause.</summary>
    public bool OpensLink(int term) => term == 0 || Terms[term - 1].Feature.Variable != Terms[term].Feature.Variable;

    public TermKind KindOf(Feature feature)
    {
        foreach (var term in Terms)
        {
            if (term.Feature == feature)
            {
                return term.Kind;
            }
        }

        return TermKind.Absent;
    }

    public Structure With(Feature feature, TermKind kind)
    {
        var terms = new List<TermChoice>(Terms);
        terms.RemoveAll(term => term.Feature == feature);
        if ((kind & (TermKind.Mean | TermKind.Drift)) != 0)
        {
            terms.Insert(terms.FindLastIndex(term => term.Feature.CompareTo(feature) < 0) + 1, new(feature, kind));
        }

        return this with
        {
            Terms = [.. terms],
        };
    }

    public Structure With(IEnumerable<TermChoice> terms) => terms.Aggregate(this, (so, term) => so.With(term.Feature, term.Kind));

    public Structure With(IEnumerable<Feature> features, TermKind kind) =>
        With(features.Select(feature => new TermChoice(feature, kind)));

    public Structure Without(Feature feature, TermKind parts) => With(feature, KindOf(feature) & ~parts);

    public Structure Without(Predicate<Feature> unwanted) =>
        this with
        {
            Terms = Array.FindAll(Terms, term => !unwanted(term.Feature)),
        };

    /// <summary>
    /// This structure with each other account of a variable's persistence: an own lag, a wandering level, or a trend.
    /// </summary>
    public IEnumerable<Structure> OtherAccounts(Feature? ownLag)
    {
        const TermKind Wandering = TermKind.Mean | TermKind.Drift;
        var lagged = ownLag is { } lag ? With(lag, KindOf(lag) | TermKind.Mean) : this;
        return new[]
        {
            lagged.With(Feature.Level, TermKind.Mean),
            With(Feature.Level, Wandering),
            lagged.With(Feature.Level, Wandering | TermKind.Smooth),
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
            hash = HashCode.Combine(hash, term.Feature.Variable, term.Feature.Lag, term.Feature.LastLag, (int)term.Kind);
        }

        return hash;
    }
}
