using Driftgraph.Completion;
using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Readings;
using Driftgraph.Scoring;
using MathNet.Numerics;

namespace Driftgraph.Discovery.Accounts;

/// <summary>
/// A column with a figure for each period of several rows, such as a quarterly one among months, is a series at the rows' own
/// frequency that is seen only through those figures. It is drawn before any search.
/// </summary>
/// <param name="Drawn">The draw.</param>
/// <param name="Rules">The rules that it was made under, which a search of it has to keep to.</param>
/// <param name="Rival">What a chain under the opposite rules says of the links.</param>
/// <param name="RivalShare">The probability that those rules are the right ones.</param>
internal sealed record MixedFrequencies(Completed Drawn, SearchRules Rules, Opinion Rival, double RivalShare)
{
    // A figure is out only after its rows are. That its unseen values move theirs at once shows only in fine details of
    // their dynamics, and has to be earned.
    private const double OddsOfLeading = 0.02;

    /// <summary>
    /// Null if there is no such column. A draw keeps to the direction that it was made under, so there are two chains: in one the
    /// coarse columns follow the others within a row, and in one they lead. Their evidence decides.
    /// </summary>
    public static MixedFrequencies? In(StandardisedData data, SearchRules rules, Searcher searcher)
    {
        int[] all = [.. Enumerable.Range(0, data.Variables)],
            coarse = Array.FindAll(all, v => data.PeriodsOf(v) is not null);
        if (coarse.Length == 0)
        {
            return null;
        }

        var sensors = Array.ConvertAll(coarse, v => new PeriodFigures(data, v));
        var start = data.Completed(Array.ConvertAll(all, v => Array.Find(sensors, sensor => sensor.Variable == v)?.Steps()));
        (Completed Drawn, SearchRules Rules, double LogWeight) Run(bool leading)
        {
            bool IsAgainst(Lagged cause, int effect) =>
                cause.Lag == 0 && coarse.Contains(cause.Variable) != leading && coarse.Contains(effect) == leading;
            var own = rules with
            {
                Mask = (cause, effect) =>
                    IsAgainst(cause, effect) && !rules.Mask.Requires(cause, effect)
                        ? EdgeRule.Forbidden
                        : rules.Mask(cause, effect),
            };
            var offers = Array.ConvertAll(all, v => LinearOffers.Open(v, all, rules.Kept![v], own));
            var drawn = searcher.Complete("Drawing the rows within each period", new(start, offers, sensors), _ => true)!;
            return (drawn, own, LatentAccount.FirstLook(drawn, null, searcher.Workers) + (leading ? Math.Log(OddsOfLeading) : 0));
        }

        var runs = new[] { Run(leading: false), Run(leading: true) };
        var best = runs.MaxBy(run => run.LogWeight);
        var other = runs[0].Drawn == best.Drawn ? runs[1] : runs[0];
        return new(best.Drawn, best.Rules, other.Drawn.Opinion, SpecialFunctions.Logistic(other.LogWeight - best.LogWeight));
    }

    /// <summary>
    /// An opinion that was formed on the draw, with the chains given their say on the coarse columns' links. The search could not
    /// find the other direction, so that chain's share comes out of the search's too.
    /// </summary>
    public Opinion Temper(Opinion searched)
    {
        bool BearsOn(int a, int b) => Drawn.Bands.ContainsKey(a) || Drawn.Bands.ContainsKey(b);
        var own = LatentAccount.Temper(searched, Drawn.Opinion, BearsOn);
        var rival = new Opinion([
            .. own.AllForms.Where(form => !BearsOn(form.Cause, form.Effect)),
            .. Rival.AllForms.Where(form => BearsOn(form.Cause, form.Effect)),
        ])
        {
            Shared = own.Shared,
        };
        return Opinion.Pool((own, 1 - RivalShare), (rival, RivalShare));
    }
}
