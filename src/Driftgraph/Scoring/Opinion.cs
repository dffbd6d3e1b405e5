using Driftgraph.Features;

namespace Driftgraph.Scoring;

/// <summary>A set of terms that a link may have, and the probability that it has just those.</summary>
internal sealed record LinkForm(int Effect, TermChoice[] Terms, double Probability)
{
    /// <summary>A form whose coefficients are constant.</summary>
    public LinkForm(int effect, IEnumerable<Feature> features, double probability)
        : this(effect, [.. features.Select(feature => new TermChoice(feature, TermKind.Mean))], probability) { }

    public int Cause => Terms[0].Feature.Variable;

    public bool IsInstantaneous => Terms.Any(term => term.Feature.Lag == 0);
}

/// <summary>What one account of the data, or a mixture of several, says of each cause and effect.</summary>
internal sealed class Opinion(IEnumerable<LinkForm> forms)
{
    /// <summary>The forms, by their link.</summary>
    public ILookup<(int Cause, int Effect), LinkForm> Forms { get; } =
        forms.Where(form => form.Probability > 0).ToLookup(form => (form.Cause, form.Effect));

    /// <summary>By <see cref="Pair"/>: the probability that they have no link, but share a cause that is not recorded.</summary>
    public IReadOnlyDictionary<(int, int), double> Shared { get; init; } = new Dictionary<(int, int), double>();

    public IEnumerable<LinkForm> AllForms => Forms.SelectMany(link => link);

    /// <summary>Two variables in no particular order.</summary>
    public static (int, int) Pair(int a, int b) => (Math.Min(a, b), Math.Max(a, b));

    /// <summary>The mixture of some opinions. Their weights need not add up to one.</summary>
    public static Opinion Pool(params IReadOnlyList<(Opinion Opinion, double Weight)> members)
    {
        double total = members.Sum(member => member.Weight);
        return new(
            members.SelectMany(member =>
                member.Opinion.AllForms.Select(form => form with { Probability = form.Probability * member.Weight / total })
            )
        )
        {
            Shared = members
                .SelectMany(member =>
                    member.Opinion.Shared.Select(pair => (pair.Key, Probability: pair.Value * member.Weight / total))
                )
                .AggregateBy(pair => pair.Key, 0.0, (sum, pair) => sum + pair.Probability)
                .ToDictionary(),
        };
    }

    /// <summary>The probability of a direct effect at any lag.</summary>
    public double Link(int cause, int effect) => Math.Min(1, Forms[(cause, effect)].Sum(form => form.Probability));

    /// <summary>The probability of one at lag 0.</summary>
    public double SameRow(int cause, int effect) =>
        Forms[(cause, effect)].Where(form => form.IsInstantaneous).Sum(form => form.Probability);

    /// <summary>The probability of a link, or else of its reverse at lag 0.</summary>
    public double EitherWay(int cause, int effect) => Math.Min(1, Link(cause, effect) + SameRow(cause: effect, effect: cause));

    /// <summary>A lower bound on the probability that either of two variables acts on the other.</summary>
    public double Adjacent(int a, int b) => Math.Max(EitherWay(a, b), EitherWay(b, a));

    /// <summary>The same, or that they share a cause that is not recorded.</summary>
    public double Related(int a, int b) => Math.Min(1, Adjacent(a, b) + Shared.GetValueOrDefault(Pair(a, b)));
}
