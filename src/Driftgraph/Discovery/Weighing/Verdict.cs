using Driftgraph.Discovery.Accounts;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Weighing;

/// <summary>
/// How sure to be. Rival accounts are averaged by their evidence. That still assumes that one of them is true, and on measured data
/// the evidence grows with the rows whether or not a direction is right. So in so far as the leading account shows
/// <see cref="Misfit"/>, it is only one vote of three. The others give up what is likeliest to mislead: one has plain noise, and one
/// trusts <see cref="TimeOrder"/> alone. A link is then sure only if all three have it.
/// </summary>
/// <param name="Leading">The account with the most evidence.</param>
/// <param name="Opinion">What all the accounts together say of the links.</param>
/// <param name="Doubt">The probability that the leading account's mechanisms are wrong.</param>
internal sealed record Verdict(Account Leading, Opinion Opinion, double Doubt)
{
    // Evidence that rests on one draw errs by about five nats, which is a logistic error of this scale.
    private const double EvidenceError = 3;

    // Below this, a doubt changes no conclusion, and is not worth another search.
    private const double DoubtWorthASearch = 0.5;

    // A link whose probability moves less than this stays as the leading account chose.
    private const double LeastRevision = 0.1;

    /// <param name="accounts">The account of the rows as they are, and then its rivals.</param>
    /// <param name="searcher">The means of searching.</param>
    public static Verdict Among(Account[] accounts, Searcher searcher)
    {
        double[] weights = Array.ConvertAll(accounts, account => account.LogWeight);
        var leading = accounts[Array.IndexOf(weights, weights.Max())];
        double[] shares = Array.ConvertAll(weights, weight => Math.Exp((weight - weights.Max()) / EvidenceError));
        var believed = Opinion.Pool([.. accounts.Zip(shares, (account, share) => (account.Opinion(), share))]);

        // An account of smoothed signals has already explained away what the other two votes would go by.
        double heeded = shares.Where((_, k) => !accounts[k].TrustsShapeAlone).Sum() / shares.Sum(),
            doubt = heeded * Misfit.Probability(leading, searcher.Workers);
        var plain =
            doubt < DoubtWorthASearch || leading.Structures.All(structure => structure.HasPlainNoise)
                ? believed
                : WithPlainNoise(leading, searcher);
        var timeOrder = TimeOrder.Of(accounts[0].Seen, accounts[0].Rules, searcher.Workers);
        return new Verdict(leading, Opinion.Pool((believed, 3 - (2 * doubt)), (plain, doubt), (timeOrder, doubt)), doubt);
    }

    /// <summary>The leading account's structures, without the links on which it is outvoted and with those that it lacks.</summary>
    public Structure[] Graph()
    {
        var (own, chosen, observed) = (Leading.Result.Opinion(), Leading.Structures, Leading.Seen.Observed);
        TermChoice[] TermsOf(int cause, int effect)
        {
            double link = Opinion.Link(cause, effect);
            bool isRevised = Math.Abs(link - own.Link(cause, effect)) > LeastRevision;
            TermChoice[] had = chosen[effect].TermsOf(cause);
            return !isRevised ? had
                : had.Length > 0 ? (Opinion.EitherWay(cause, effect) > 0.5 ? had : [])
                : link > 0.5 ? Opinion.Forms[(cause, effect)].MaxBy(form => form.Probability)!.Terms
                : [];
        }

        // The likelier links go in first, and a later one gives up lag 0 if that would close a cycle.
        Structure[] graph =
        [
            .. chosen.Select(
                (structure, effect) =>
                    structure.Without(feature => feature.HasCause && feature.Variable != effect && feature.Variable < observed)
            ),
        ];
        var links = Opinion
            .Forms.Select(link => link.Key)
            .Union(
                own.Forms.Select(link => link.Key)
                    .Where(link => link.Cause != link.Effect && Math.Max(link.Cause, link.Effect) < observed)
            );
        foreach (
            var (cause, effect) in links.OrderByDescending(link =>
                Leading.Rules.Mask.Requires(new Lagged(link.Cause, 0), link.Effect) ? 2 : Opinion.Link(link.Cause, link.Effect)
            )
        )
        {
            var terms = TermsOf(cause, effect);
            if (terms.Any(term => term.Feature.Lag == 0) && Acyclic.Descends(cause, effect, v => graph[v].Parents()))
            {
                terms = Opinion.Link(cause, effect) > 0.5 ? Array.FindAll(terms, term => term.Feature.Lag > 0) : [];
            }

            graph[effect] = graph[effect].With(terms);
        }

        return graph;
    }

    /// <summary>Where a search is hard, one vote of three is worth only a sketch.</summary>
    private static Opinion WithPlainNoise(Account account, Searcher searcher)
    {
        var rules = (account.Result.WasHard ? account.Rules.Sketch() : account.Rules) with { PlainNoise = true };
        var plain = searcher.Search("Searching with plain noise", account.Seen, rules, account.Result);
        return (account with { Result = plain.Result }).Opinion();
    }
}
