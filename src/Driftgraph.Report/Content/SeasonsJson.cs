using System.Text.Json;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;
using Driftgraph.Fitted;

namespace Driftgraph.Report.Content;

/// <summary>
/// Each season's shape over one period of a recording, in the order of the graph's seasons. A mechanism's harmonics are only what
/// its causes and its own past leave of the season, so they are drawn only where the table cannot show the whole.
/// </summary>
internal sealed class SeasonsJson(CausalModel model, int recordingIndex, SeriesTable? table, double level)
{
    // A week of hours has a phase for each row. A longer period has one for each week of a year, which evens out the weekdays.
    private const int MostWholePhases = 168,
        CoarsePhases = 52;

    private readonly FittedRecording recording = model.Fitted.Recordings[recordingIndex];

    public void Write(Utf8JsonWriter json) =>
        json.WriteObjects(
            "seasons",
            model.Graph.Variables.SelectMany(variable => variable.Seasons, (variable, season) => (variable.Name, season)),
            entry => Write(json, entry.Name, entry.season)
        );

    /// <summary>How long after midnight, Monday or New Year a date falls.</summary>
    private static TimeSpan Into(string cycle, DateTime date) =>
        date.TimeOfDay
        + TimeSpan.FromDays(
            cycle switch
            {
                "year" => date.DayOfYear - 1,
                "week" => ((int)date.DayOfWeek + 6) % 7,
                _ => 0,
            }
        );

    private void Write(Utf8JsonWriter json, string variable, SeasonEstimate season)
    {
        var (time, period) = (recording.Time, season.Period);
        int start = season.Cycle is { } cycle
                ? Enumerable
                    .Range(0, Math.Min((int)Math.Ceiling(period), time.Count))
                    .MinBy(row => Into(cycle, time.Date(row)!.Value))
                : 0,
            phases = Math.Round(period) <= MostWholePhases ? (int)Math.Round(period) : CoarsePhases;
        int[] rows = [.. Enumerable.Range(0, phases).Select(phase => start + (int)Math.Round(phase * period / phases))];

        var observed = Observed(variable, period, rows);
        bool fromData = 2 * observed.Length > phases;
        var points = fromData ? observed : Modelled(variable, period, rows);
        json.WriteBoolean("fromData", fromData);
        json.WriteTimes("times", time, points.Length, i => points[i].Row);
        json.WritePacked("places", [.. points.Select(point => point.Row - start + 1.0)]);
        json.WriteBand("band", points.Length, i => points[i].Estimate, model.Fitted.DeviationOf(variable, recording));
    }

    private (int Row, Estimate Estimate)[] Observed(string variable, double period, int[] rows)
    {
        if (table is null)
        {
            return [];
        }

        var (own, origin) = (table.Recordings[recordingIndex], recording.Time.Clock(rows[0]));
        double[] values = table.Column(variable)[own.Start..own.End].ToArray();
        var profile = SeasonProfile.Of(values, row => (recording.Time.Clock(row) - origin) / period, period, rows.Length, level);
        return
        [
            .. rows.Zip(profile).Where(point => point.Second is not null).Select(point => (point.First, point.Second!.Value)),
        ];
    }

    private (int Row, Estimate Estimate)[] Modelled(string variable, double period, int[] rows)
    {
        int index = model.Fitted.IndexOf(variable);
        var terms = model.Fitted.Mechanisms[index][0].Terms;
        int[] waves = [.. Enumerable.Range(0, terms.Length).Where(k => terms[k].Feature.Season == period)];
        var effect = new PartialEffect(recording, index, waves, Estimate.Reach(level));
        return Array.ConvertAll(rows, row =>
            (row, effect.Change(Array.ConvertAll(waves, k => terms[k].Feature.Value([], recording.Time.Clock(row)))))
        );
    }
}
