using System.Text.Json;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;
using Driftgraph.Fitted;

namespace Driftgraph.Report.Content;

/// <summary>
/// Each recording's strengths, volatilities, curves, seasons, hidden causes and events. What is said about a path comes from
/// all its rows, kept or not.
/// </summary>
internal sealed class PathsJson(Utf8JsonWriter json, CausalModel model, SeriesTable? table, double level)
{
    private const int ListedPeriods = 4,
        ListedChanges = 200;

    private readonly FittedModel fitted = model.Fitted;
    private readonly LinkEstimate[] links = [.. model.Graph.Links.Where(link => link.Chosen)];
    private readonly double reach = Estimate.Reach(level);

    public void Write(CancellationToken cancellation)
    {
        var graph = model.Graph;
        long moving =
            graph.Edges.Count(estimate => Drifts(estimate.Edge.Cause, estimate.Edge.Effect, estimate.Edge.Lag))
            + links
                .Where(link => Drifts(link.Cause, link.Effect))
                .Sum(link => (HasNet(link) ? 1 : 0) + (HasElasticity(link) ? 1 : 0))
            + graph.Variables.Count(variable => variable.DriftingVariance)
            + graph.HiddenCauses.Count
            + graph.HiddenLinks().Count(link => Drifts(link.Cause, link.Effect));
        json.WriteObjects("recordings", fitted.Recordings.Index(), entry =>
        {
            cancellation.ThrowIfCancellationRequested();
            var recording = entry.Item;
            var kept = KeptRows.Of(recording.Time.Count, moving * fitted.Recordings.Length);
            json.WriteString("name", recording.Name);
            json.WriteNumber("rows", kept.Rows);
            json.WriteTimes("times", recording.Time, kept.Count, kept.Row);
            json.WriteObjects("strengths", graph.Edges.Select(estimate => estimate.Edge), edge =>
                WriteStrength(recording, kept, edge.Cause, edge.Effect, edge.Lag)
            );
            json.WriteObjects("links", links, link => WriteLink(recording, kept, link));
            json.WriteObjects("noises", graph.Variables, variable =>
            {
                var path = new VolatilityPath(fitted, recording, variable.Name, reach);
                var course = CourseOf(variable.DriftingVariance, variable.Scale != ScaleKind.Linear);
                WritePath(row => path[row], course, kept, fitted.DeviationOf(variable.Name, recording));
            });
            json.WriteObjects("hidden", graph.HiddenCauses, cause => WriteHiddenCause(recording, kept, cause));
            json.WriteObjects("events", EventRows.In(model, entry.Index), shared =>
            {
                json.WriteChoice("kind", shared.Event.Kind);
                json.WriteNumber("from", recording.Time.Instant(shared.First));
                json.WriteNumber("to", recording.Time.Instant(shared.Last));
                json.WriteStrings("variables", shared.Event.Variables);
            });
            WriteChanges(recording);
            new SeasonsJson(model, entry.Index, table, level).Write(json);
        });
    }

    /// <summary>The net effect of a link with one edge is that edge's strength, which the page has already.</summary>
    private static bool HasNet(LinkEstimate link) => link.Lags.Count > 1;

    private static Course CourseOf(bool drifts, bool dependsOnValues) =>
        drifts ? Course.Drifting
        : dependsOnValues ? Course.ByValues
        : Course.Constant;

    private bool HasElasticity(LinkEstimate link) =>
        !link.Bent && fitted.ScaleOf(link.Cause) == ScaleKind.Log && fitted.ScaleOf(link.Effect) == ScaleKind.Log;

    /// <summary>Whether a path moves. The paper's method calls only some of these drifting: those past a threshold.</summary>
    private bool Drifts(string cause, string effect, int? lag = null) =>
        fitted.TermsOf(cause, effect, lag).Any(entry => entry.Term.Drift is not null);

    private void WriteLink(FittedRecording recording, KeptRows kept, LinkEstimate link)
    {
        if (HasNet(link))
        {
            json.WriteObject("net", () => WriteStrength(recording, kept, link.Cause, link.Effect, lag: null));
        }

        if (HasElasticity(link))
        {
            json.WriteObject("elasticity", () => WriteElasticity(recording, kept, link));
        }

        if (link.Bent)
        {
            json.WriteObject("curve", () => CurveJson.Write(json, fitted, recording, link, reach));
        }
    }

    private void WriteChanges(FittedRecording recording)
    {
        Change[] changes = [.. model.Changes.Where(change => change.Recording == recording.Name)];
        void WriteTime(string name, string label) => json.WriteNumber(name, recording.Time.Instant(recording.Time.RowOf(label)));
        json.WriteNumber("changeCount", changes.Length);
        json.WriteObjects("changes", changes.Take(ListedChanges), change =>
        {
            json.WriteString("subject", change.Subject().Replace(" -> ", " → ", StringComparison.Ordinal));
            WriteTime("time", change.Time);
            WriteTime("from", change.Earliest);
            WriteTime("to", change.Latest);
            json.WriteNumber("before", change.Before);
            json.WriteNumber("after", change.After);
            json.WriteBoolean("abrupt", change.Abrupt);
        });
    }

    private void WriteHiddenCause(FittedRecording recording, KeptRows kept, HiddenCause cause)
    {
        var path = new HiddenPath(fitted, recording, cause, reach);
        json.WriteBand("band", kept.Count, index => path[kept.Row(index)], 1);
        json.WriteObjects("links", cause.Effects, effect =>
        {
            var terms = fitted.TermsOf(cause.Name, effect);
            json.WriteNumber("lag", terms.Min(entry => entry.Term.Feature.Lag));
            json.WriteNumber("lastLag", terms.Max(entry => entry.Term.Feature.LastLag));
            WriteStrength(recording, kept, cause.Name, effect, lag: null);
        });
    }

    private void WriteStrength(FittedRecording recording, KeptRows kept, string cause, string effect, int? lag)
    {
        var path = new SlopePath(fitted, recording, cause, effect, lag, reach);
        bool byValues = fitted.DependsOnValues(cause, effect, lag);
        double unit = fitted.DeviationOf(effect, recording) / fitted.DeviationOf(cause, recording);
        json.WriteBoolean("byValues", byValues);
        WritePath(row => path[row], CourseOf(Drifts(cause, effect, lag), byValues), kept, unit);
        WriteSigns(new SignHistory(kept.Rows, row => path[row]), recording.Time);
    }

    /// <summary>Between two log scales, the summed coefficients are the percent of the effect for one percent of the cause.</summary>
    private void WriteElasticity(FittedRecording recording, KeptRows kept, LinkEstimate link)
    {
        var (cause, effect) = (fitted.IndexOf(link.Cause), fitted.IndexOf(link.Effect));
        int[] terms = [.. fitted.TermsOf(link.Cause, link.Effect).Select(entry => entry.Index)];
        double unit = recording.State[effect].Units.Scaling.Scale / recording.State[cause].Units.Scaling.Scale;
        double[] weights = [.. terms.Select(_ => unit)];
        WritePath(
            row => recording.Paths[effect].Interval(terms, weights, row, reach),
            CourseOf(Drifts(link.Cause, link.Effect), dependsOnValues: false),
            kept,
            unit
        );
    }

    private void WritePath(Func<int, Estimate> path, Course course, KeptRows kept, double unit)
    {
        int first = course == Course.Constant ? kept.Rows - 1 : 0;
        double[] means = [.. Enumerable.Range(first, kept.Rows - first).Select(row => path(row).Mean)];
        var range = StrengthRange.Of(means);
        if (course == Course.Drifting)
        {
            json.WriteBand("band", kept.Count, index => path(kept.Row(index)), unit);
        }
        else
        {
            json.WriteBand("band", 1, _ => path(first + Array.IndexOf(means, range.Typical)), unit);
        }

        json.WriteNumber("least", range.Least);
        json.WriteNumber("typical", range.Typical);
        json.WriteNumber("greatest", range.Greatest);
        json.WriteNumber("size", range.Size / unit);
    }

    private void WriteSigns(SignHistory history, TimeAxis time)
    {
        json.WriteNumber("positiveRows", history.RowsWith(1));
        json.WriteNumber("negativeRows", history.RowsWith(-1));
        json.WriteNumber("periods", history.Periods.Count);
        json.WriteNumber("reversals", history.Reversals.Count());
        json.WriteNumberOrNull("lastReversal", history.Reversals.LastOrDefault() is { } last ? time.Instant(last.First) : null);
        json.WriteObjects("longestPeriods", history.Longest(ListedPeriods), period =>
        {
            json.WriteNumber("sign", period.Sign);
            json.WriteNumber("from", time.Instant(period.First));
            json.WriteNumber("to", time.Instant(period.Last));
        });
    }

    /// <summary>Why a path differs from row to row, which decides how much of it the page carries.</summary>
    private enum Course
    {
        /// <summary>Only as updates sharpen it. The last row has seen all the others, and stands for them.</summary>
        Constant,

        /// <summary>With the variables' values, and not with time. The typical row stands for all.</summary>
        ByValues,

        /// <summary>With time. Every kept row is carried.</summary>
        Drifting,
    }
}
