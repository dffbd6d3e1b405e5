using Driftgraph.Data;
using Driftgraph.Discovery.Seasons;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Checks;

/// <summary>Looks in a fit's residuals for signs that the model's assumptions fail, and says so in a user's words.</summary>
internal sealed class FitChecks
{
    // Each kind of check raises a false alarm in about this share of fits, however many variables and lags it tries.
    private const double FalseAlarms = 0.005;

    // A long series makes the slightest correlation significant. One below this changes no conclusion.
    private const double WorthMentioning = 0.08;
    private const int FurtherLags = 12,
        MostOfAKind = 3;

    private readonly StandardisedData data;
    private readonly CausalGraph graph;
    private readonly Workers workers;

    private readonly Shocks[] shocks;

    private FitChecks(Discovered found, Workers workers)
    {
        (data, this.workers, graph) = (found.Seen, workers, found.Graph);
        shocks = Shocks.Under([.. found.Hypotheses.Select(own => own[0].Mechanism)], data, workers);
    }

    private IEnumerable<int> Variables => Enumerable.Range(0, data.Variables);

    public static IEnumerable<string> Warnings(Discovered found, bool seasonsWereSought, Workers workers)
    {
        var checks = new FitChecks(found, workers);
        return
        [
            .. checks.IgnoredMemory(),
            .. Foremost(checks.MissingLags(), "may lack a lag"),
            .. Foremost(seasonsWereSought ? [] : checks.Seasons(), "seem to have a season"),
            .. Foremost(checks.LinkedShocks(), "pairs may share a hidden cause"),
            .. Foremost(checks.Flickers(found), "edges have no steady sign"),
            .. Foremost(checks.Cliques(), "groups may share a hidden cause"),
            .. Foremost(checks.Deterministic(found), "have no noise"),
        ];
    }

    private static string[] Foremost(IEnumerable<(double Strength, string Text)> findings, string others)
    {
        string[] all = [.. findings.OrderByDescending(finding => finding.Strength).Select(finding => finding.Text)];
        return all.Length <= MostOfAKind
            ? all
            : [.. all[..(MostOfAKind - 1)], $"{all[MostOfAKind - 1]} Another {all.Length - MostOfAKind} {others}."];
    }

    /// <summary>A bound on the normal quantile that the largest of so many statistics exceeds as rarely as is allowed.</summary>
    private static double Critical(double tests) => Math.Sqrt(2 * Math.Log(Math.Max(tests, 1) / FalseAlarms)) - 0.5;

    private static bool Stands(Correlation correlation, double tests) =>
        Math.Abs(correlation.Z) > Critical(tests) && Math.Abs(correlation.Value) > WorthMentioning;

    /// <summary>Drift can soak up a variable's memory and leave clean residuals, but false edges do that as readily.</summary>
    private IEnumerable<string> IgnoredMemory()
    {
        double least = Math.Max(WorthMentioning, Critical(data.Variables) / Math.Sqrt(data.Rows));
        string[] persistent = [.. data.Table.Names.Where(name => data.Persistence(Array.IndexOf(data.Names, name)) > least)];
        if (graph.Lags == 0 && persistent.Length > 0)
        {
            yield return $"No lags were looked at, but the past matters to {NameLookup.List(persistent)}. "
                + "Persistent series look related when they are not: try --lags 1 or more.";
        }
    }

    private IEnumerable<(double, string)> MissingLags()
    {
        var strongest = workers.Map(data.Variables, effect =>
            Variables
                .SelectMany(cause =>
                    Enumerable
                        .Range(graph.Lags + 1, FurtherLags)
                        .Select(lag =>
                            (
                                Cause: cause,
                                Lag: lag,
                                Correlation: Correlation.Of(shocks[cause].Values, shocks[effect].Values, lag, data.Recordings)
                            )
                        )
                )
                .MaxBy(candidate => Math.Abs(candidate.Correlation.Z))
        );
        foreach (var (effect, (cause, lag, correlation)) in strongest.Index())
        {
            if (Stands(correlation, (double)data.Variables * data.Variables * FurtherLags))
            {
                string past = cause == effect ? "its own past" : $"'{data.Names[cause]}'";
                yield return (
                    Math.Abs(correlation.Z),
                    $"What is unexplained in '{data.Names[effect]}' follows {past} at lag {lag}, "
                        + $"beyond the {graph.Lags} looked at. A missing lag can pose as an edge: try --lags {lag}."
                );
            }
        }
    }

    /// <summary>The search leaves no season unless it is told to, but the paper's model has none.</summary>
    private IEnumerable<(double, string)> Seasons()
    {
        var lines = workers.Map(data.Variables, variable =>
            graph.Variables[data.TableColumns[variable]].Seasons.Count > 0
                ? null
                : new WaveFit(data, variable).Spectrum().TallestLine(FalseAlarms / data.Variables)
        );
        foreach (int variable in Variables)
        {
            if (lines[variable] is { } frequency)
            {
                yield return (
                    -data.TableColumns[variable],
                    FormattableString.Invariant($"'{data.Names[variable]}' repeats about every {1 / frequency:0.#} rows. ")
                        + "Series that share a season look related: model it with --seasons, or adjust for it with --transform."
                );
            }
        }
    }

    /// <summary>An edge can absorb the correlation that a hidden cause brings, but not the coincidence of large shocks.</summary>
    private IEnumerable<(double, string)> LinkedShocks()
    {
        double tests = data.Variables * (data.Variables - 1.0);
        foreach (var (a, b) in Variables.SelectMany(a => Variables.Where(b => b > a).Select(b => (a, b))))
        {
            Correlation direct = Correlation.Of(shocks[a].Values, shocks[b].Values, 0, data.Recordings),
                bySize = Correlation.Of(shocks[a].Sizes, shocks[b].Sizes, 0, data.Recordings);
            if (
                (
                    Stands(direct, tests) ? "move together"
                    : Stands(bySize, tests) && bySize.Z > 0 ? "are large at the same times"
                    : null
                ) is
                { } how
            )
            {
                yield return (
                    Math.Max(Math.Abs(direct.Z), bySize.Z),
                    $"The unexplained parts of {Quoted([a, b])} {how}, which suggests "
                        + "a hidden common cause. Read edges between them as association, or add the driver as a column."
                );
            }
        }
    }

    /// <summary>A coefficient with no mean and next to no memory only ties the sizes of two variables together.</summary>
    private IEnumerable<(double, string)> Flickers(Discovered found) =>
        from mechanism in found.Hypotheses.Select(own => own[0].Mechanism)
        from term in mechanism.Terms
        where term is { Feature.IsInstantaneous: true, Mean: 0, MeanVariance: 0, Drift: { Order: 1, Persistence: < 0.6 } }
        select (
            term.Drift!.Variance,
            $"{Edge.Of(term.Feature, mechanism.Effect, data.Names)} changes sign almost every row, so it says only that "
                + $"{Quoted([term.Feature.Variable, mechanism.Effect])} are large at the same times. A hidden common cause would do that."
        );

    /// <summary>
    /// One hidden Gaussian cause of several variables leaves clean residuals, but joins them all, in no clear order.
    /// </summary>
    private IEnumerable<(double, string)> Cliques()
    {
        var open = graph
            .Edges.Where(edge => edge.DirectionUncertain)
            .Select(edge => (edge.Edge.Cause, edge.Edge.Effect))
            .ToHashSet();
        bool Joined(int a, int b) =>
            open.Contains((data.Names[a], data.Names[b])) || open.Contains((data.Names[b], data.Names[a]));
        var reported = new HashSet<int>();
        foreach (var (a, b) in Variables.SelectMany(a => Variables.Where(b => b > a && Joined(a, b)).Select(b => (a, b))))
        {
            var clique = Variables.Aggregate<int, int[]>([a, b], (members, next) =>
                members.All(m => Joined(m, next)) ? [.. members, next] : members
            );
            if (clique.Length > 2 && !reported.Overlaps(clique))
            {
                reported.UnionWith(clique);
                yield return (
                    clique.Length,
                    $"{Quoted(clique)} are all linked in no clear direction, as a hidden common cause "
                        + "would make them. Add the driver as a column if you have it."
                );
            }
        }
    }

    private IEnumerable<(double, string)> Deterministic(Discovered found) =>
        Variables
            .Where(variable => data.ReadingOf(variable).ShowsNoise)
            .Where(variable => found.Hypotheses[variable][0].Mechanism.Noise.LogVariance < Math.Log(10 * NoiseFloor.Least))
            .Select(variable =>
                (
                    0.0,
                    $"'{data.Names[variable]}' is, at least for long stretches, an exact function of its past or of "
                        + "other columns. If it is a counter, a calendar column or a copy, leave it out with --columns."
                )
            );

    private string Quoted(int[] variables)
    {
        string[] names =
        [
            .. variables.OrderBy(variable => data.TableColumns[variable]).Select(variable => $"'{data.Names[variable]}'"),
        ];
        return $"{string.Join(", ", names[..^1])} and {names[^1]}";
    }
}
