using System.Text.Json;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;
using Driftgraph.Fitted;

namespace Driftgraph.Report.Content;

/// <summary>The page of a forecast: a fan for each variable after its last values, and the weights behind it.</summary>
internal sealed record ForecastPage(CausalModel Model, ForecastOptions Options, Forecast Forecast, Origin Origin)
{
    private const int FewestRowsBefore = 36,
        RowsBeforePerStep = 4;

    private FittedRecording Recording => Model.Fitted.Recordings[Model.Fitted.RecordingIndex(Options.Recording)];

    private int RowsBefore =>
        Math.Min(
            Recording.HistoryRows,
            Math.Max(FewestRowsBefore, RowsBeforePerStep * Options.Horizon)
                + Forecast.Filled.DistinctBy(value => value.Step).Count()
        );

    public void Write(Stream output) => Page.Write(output, "forecast", Origin, Options.Seed, json =>
        {
            var time = Recording.Time;
            var (values, weights) = (
                Forecast.Filled.Concat(Forecast.Values).ToLookup(value => value.Variable),
                Forecast.Weights.ToLookup(weight => weight.Variable)
            );
            json.WriteChoice("method", Model.Method);
            json.WriteNumber("level", Options.Level);
            json.WriteString("recording", Recording.Name);
            json.WriteString("frequency", time.Frequency.ToString());
            json.WriteBoolean("dated", time.Frequency.IsDated);
            json.WriteStrings("warnings", Forecast.Warnings);
            json.WriteTimes("pastTimes", time, RowsBefore, i => time.Count - RowsBefore + i);
            json.WriteTimes("times", time, Options.Horizon, i => time.Count + i);
            json.WriteObjects("variables", Model.Graph.Variables.Select(variable => variable.Name), name =>
            {
                WriteVariable(json, name, [.. values[name]]);
                json.WriteObjects("weights", weights[name], weight =>
                {
                    json.WriteString("member", weight.Member);
                    json.WriteNumber("weight", weight.Weight);
                });
            });
        });

    private void WriteVariable(Utf8JsonWriter json, string name, ForecastValue[] values)
    {
        var (time, aggregation) = (Recording.Time, Model.Fitted.Aggregations.GetValueOrDefault(name));
        var transform = Model.Fitted.Transforms.FirstOrDefault(own => own.Column == name);
        bool IsIn(IEnumerable<string> names) =>
            names.Any(typed => Model.Fitted.VariableIndex(Model.Graph, typed, "") == Model.Fitted.IndexOf(name));
        json.WriteString("name", name);
        json.WriteString("transform", Options.OriginalScale ? null : transform?.Name);
        json.WriteString(
            "role",
            IsIn(Options.GivenPaths.Keys) ? "given"
                : IsIn(Options.SetPaths.Keys) ? "set"
                : null
        );

        // A model keeps a transformed column's past only as transformed.
        double[] past = Recording.State[Model.Fitted.IndexOf(name)].RawHistory()[^RowsBefore..];
        json.WritePacked("past", Options.OriginalScale && transform is not null ? [] : past);

        // A period's figure is drawn once.
        values = [.. values.DistinctBy(value => aggregation?.PeriodOf(time.TimeOf(time.Count + value.Step - 1)) ?? value.Step)];
        int RowOf(int i) => time.Count + values[i].Step - 1;
        json.WriteBoolean("coarse", aggregation is not null);
        json.WriteNumber("filled", values.Count(value => value.Step <= 0));
        json.WriteTimes("times", time, values.Length, i => aggregation?.EndOf(time, RowOf(i)) ?? RowOf(i));
        json.WriteBand("band", values.Length, i => values[i].Value, Model.Fitted.DeviationOf(name, Recording));
    }
}
