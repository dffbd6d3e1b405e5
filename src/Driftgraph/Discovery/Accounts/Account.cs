using Driftgraph.Completion;
using Driftgraph.Discovery.Search;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Accounts;

/// <summary>One way to look at the data, and the graph that a search found that way.</summary>
/// <param name="Seen">The data as it sees them.</param>
/// <param name="Rules">What the search could find there.</param>
/// <param name="Result">What it found.</param>
internal sealed record Account(StandardisedData Seen, SearchRules Rules, SearchResult Result)
{
    /// <summary>What a user should know of this view, if it leads.</summary>
    public string[] Warnings { get; init; } = [];

    /// <summary>The chain that drew some of its series; null if none did.</summary>
    public Completed? Drawn { get; init; }

    /// <summary>What makes its evidence comparable with that of the rows as they are.</summary>
    public double LogCorrection { get; init; }

    /// <summary>Whether its mechanisms explain something other than the recorded values, so that they cannot forecast those.</summary>
    public bool IsIndirect { get; init; }

    /// <summary>Whether it holds that neither lags nor a Gaussian fit can tell a direction.</summary>
    public bool TrustsShapeAlone { get; init; }

    /// <summary>By variable, the share of its variance that this account puts down to its sensor.</summary>
    public IReadOnlyDictionary<int, double> SensorNoise { get; init; } = new Dictionary<int, double>();

    public Structure[] Structures => Array.ConvertAll(Result.Chosen, scored => scored.Structure);

    public double LogWeight => Result.LogWeight(Seen.Observed) + LogCorrection;

    /// <summary>What it says of the links between observed variables.</summary>
    public Opinion Opinion()
    {
        var searched = Result.Opinion();
        var opinion = Drawn is null ? searched : LatentAccount.Temper(searched, Drawn.Opinion, (_, _) => true);
        var links = new Opinion(
            opinion.AllForms.Where(form => form.Cause != form.Effect && Math.Max(form.Cause, form.Effect) < Seen.Observed)
        );
        var siblings =
            from hidden in Enumerable.Range(Seen.Observed, Seen.Variables - Seen.Observed)
            let effects = Enumerable
                .Range(0, Seen.Observed)
                .Where(v => Result.Chosen[v].Structure.FeaturesOf(hidden).Length > 0)
                .ToArray()
            from a in effects
            from b in effects
            where a < b
            select (a, b);
        return new Opinion(links.AllForms)
        {
            Shared = siblings.Distinct().ToDictionary(pair => pair, pair => 1 - links.Adjacent(pair.a, pair.b)),
        };
    }
}
