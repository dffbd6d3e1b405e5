using Driftgraph.Data;
using Driftgraph.Discovery.Seasons;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Checks;

/// <summary>
/// Looks in a fit's residuals for signs that the model's assumptions fail, and says so in a user's words. Hidden causes are
/// inferred under those assumptions, so only the table's own variables are checked.
/// </summary>
internal sealed class FitChecks
{
    private const int FurtherLags = 12;

    // A lag is worth advising only if a recording is this many times as long.
    private const int RowsPerLag = 4;

    private readonly Discovered found;
    private readonly StandardisedData data;
    private readonly Workers workers;
    private readonly Shocks[] shocks;

    // The variables in the table's order.
    private readonly int[] variables;

    private FitChecks(Discovered found, Workers workers)
    {
        (this.found, data, this.workers) = (found, found.Seen, workers);
        variables = [.. Enumerable.Range(0, data.Observed).OrderBy(variable => data.TableColumns[variable])];
        shocks = Shocks.Under([.. found.Hypotheses.Take(data.Observed).Select(own => own[0].Mechanism)], data, workers);
    }

    /// <summary>At most one warning of each kind. The more of the graph's links one casts doubt on, the earlier it comes.</summary>
    public static IEnumerable<string> Warnings(Discovered found, bool seasonsWereSought, Workers workers)
    {
        var checks = new FitChecks(found, workers);
        var links = found.Graph.Links.Where(link => link.Chosen).ToArray();
        Finding?[] findings =
        [
            checks.NoNoise(),
            checks.IgnoredMemory() ?? checks.MissingLags(),
            seasonsWereSought ? null : checks.Seasons(),
            new SharedCauseCheck(found, checks.shocks).Run(),
        ];
        return findings
            .OfType<Finding>()
            .OrderByDescending(finding => links.Count(link => finding.Doubts(link.Cause, link.Effect)))
            .Select(finding => finding.Warning);
    }

    private Finding? NoNoise()
    {
        string[] exact = Names(variable =>
            data.ReadingOf(variable).ShowsNoise
            && found.Hypotheses[variable][0].Mechanism.Noise.LogVariance < Math.Log(10 * NoiseFloor.Least)
        );
        return exact.Length == 0
            ? null
            : new(
                $"There is no noise in {NameLookup.List(exact)}, at least for long stretches: the past or other columns give "
                    + "the exact value. Leave out a counter, a calendar column or a copy with --columns.",
                (cause, effect) => exact.Contains(cause) || exact.Contains(effect)
            );
    }

    /// <summary>Drift can soak up a variable's memory and leave clean residuals, but false edges do that as readily.</summary>
    private Finding? IgnoredMemory()
    {
        string[] persistent = Names(variable =>
            data.Persistence(variable) is > 0 and var persistence
            && new Correlation(persistence, persistence * Math.Sqrt(data.Rows - data.Recordings.Count)).StandsAmong(
                variables.Length
            )
        );
        return found.Graph.Lags > 0 || persistent.Length == 0
            ? null
            : new(
                $"No lags were looked at, but the past matters to {NameLookup.List(persistent)}. "
                    + "Persistent series look related when they are not: try --lags 1 or more.",
                (cause, effect) => persistent.Contains(cause) || persistent.Contains(effect)
            );
    }

    private Finding? MissingLags()
    {
        int limit = found.Graph.Lags,
            rows = data.Rows / data.Recordings.Count,
            further = Math.Min(FurtherLags, (rows / RowsPerLag) - limit);
        if (further <= 0)
        {
            return null;
        }

        // Around a recording's own centre, residuals add up to nothing, and so oppose each other at every lag.
        double ofOwnPast = Scaling.IsShortPanel(data.Recordings) ? 0 : -1.0 / (rows - 1);
        Correlation Between(int cause, int effect, int lag) =>
            Correlation.Of(shocks[cause].Values, shocks[effect].Values, lag, data.Recordings, cause == effect ? ofOwnPast : 0);
        (int Effect, int Cause, int Lag, Correlation Correlation) Strongest(int effect) =>
            variables
                .SelectMany(
                    _ => Enumerable.Range(limit + 1, further),
                    (cause, lag) => (effect, cause, lag, Correlation: Between(cause, effect, lag))
                )
                .MaxBy(candidate => Math.Abs(candidate.Correlation.Z));
        var missing = workers
            .Map(variables.Length, Strongest)
            .Where(each => each.Correlation.StandsAmong((double)variables.Length * variables.Length * further))
            .OrderByDescending(each => Math.Abs(each.Correlation.Z))
            .ToArray();
        if (missing is not [var worst, .. var rest])
        {
            return null;
        }

        string past = worst.Cause == worst.Effect ? "its own past" : $"'{data.Names[worst.Cause]}'",
            others = rest.Length == 0
                ? ""
                : $", and longer lags also matter to {NameLookup.List(rest.Select(each => data.Names[each.Effect]))}";
        return new(
            $"What is unexplained in '{data.Names[worst.Effect]}' follows {past} at lag {worst.Lag}, beyond the {limit} looked "
                + $"at{others}. A missing lag can pose as an edge: try --lags {missing.Max(each => each.Lag)}.",
            (_, effect) => missing.Any(each => data.Names[each.Effect] == effect)
        );
    }

    /// <summary>The search leaves no season unless it is told to, but the paper's model has none.</summary>
    private Finding? Seasons()
    {
        var lines = workers.Map(variables.Length, variable =>
            found.Graph.Variables[data.TableColumns[variable]].Seasons.Count > 0
                ? null
                : new WaveFit(data, variable).Spectrum().TallestLine(Correlation.FalseAlarms / variables.Length)
        );
        string[] seasonal = Names(variable => lines[variable] is not null);
        if (seasonal is not [var first, .. var rest])
        {
            return null;
        }

        double period = 1 / lines[Array.IndexOf(data.Names, first)]!.Value;
        string others = rest.Length == 0 ? "" : $", and there is a season in {NameLookup.List(rest)} too";
        return new(
            FormattableString.Invariant($"'{first}' repeats about every {period:0.#} rows{others}. ")
                + "Series that share a season look related: model it with --seasons, or adjust for it with --transform.",
            (cause, effect) => seasonal.Contains(cause) && seasonal.Contains(effect)
        );
    }

    private string[] Names(Func<int, bool> which) => [.. variables.Where(which).Select(variable => data.Names[variable])];
}
