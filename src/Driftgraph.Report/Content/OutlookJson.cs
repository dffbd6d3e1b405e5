using System.Text.Json;
using Driftgraph.Files.Models;

namespace Driftgraph.Report.Content;

/// <summary>
/// Forecasts and impulse responses from the end of the last recording, as the commands of those names give them.
/// </summary>
internal sealed class OutlookJson(CausalModel model, double level, int? threads, CancellationToken cancellation)
{
    private const int Horizon = 12, RowsShownBefore = 4 * Horizon, MostResponsesToAShock = 12;

    /// <summary>The darker part of a fan covers half, unless the whole covers no more.</summary>
    private double InnerLevel => Math.Min(0.5, level);

    private TimeAxis Time => model.Fitted.Recordings[^1].Time;

    public void WriteForecast(Utf8JsonWriter json, SeriesTable? table)
    {
        var options =
            new ForecastOptions { Horizon = Horizon, Level = level, KeepDraws = true, Seed = model.Seed, Threads = threads };
        WriteOrExplain(json, "forecast", () => model.Forecast(options, cancellation), forecast =>
        {
            int before = table is null ? 0 : Math.Min(RowsShownBefore, Time.Count), variables = model.Graph.Variables.Count;
            json.WriteStrings("warnings", forecast.Warnings);
            json.WriteTimes("pastTimes", Time, before, i => Time.Count - before + i);
            json.WriteTimes("times", Time, Horizon, i => Time.Count + i);
            int column = 0;
            json.WriteObjects("variables", model.Graph.Variables, variable =>
            {
                ForecastValue At(int step) => forecast.Values[(step * variables) + column];
                json.WritePacked("past", table is null ? [] : table.Column(column)[^before..]);
                json.WriteBand("outer", Horizon, step => At(step).Value, Scale(variable.Name));
                json.WriteBand("inner", Horizon, step => Estimate.Of([.. At(step).Draws], InnerLevel), Scale(variable.Name));
                column++;
            });
        });
    }

    public void WriteResponses(Utf8JsonWriter json)
    {
        var options = new EffectOptions { Horizon = Horizon, Level = level, Seed = model.Seed, Threads = threads };
        WriteOrExplain(json, "responses", () => model.Effects(options, cancellation), effects =>
            json.WriteObjects("shocks", effects.Responses.GroupBy(response => response.Cause), shock =>
            {
                json.WriteString("cause", shock.Key);
                json.WriteNumber("reached", shock.Count());
                json.WriteObjects("responses", shock.OrderByDescending(Size).Take(MostResponsesToAShock), response =>
                {
                    json.WriteString("effect", response.Effect);
                    json.WriteBand("steps", Horizon + 1, step => response.Steps[step], Scale(response.Effect) / Scale(shock.Key));
                });
            }));
    }

    /// <summary>A model that cannot give one of these still deserves the rest of its report.</summary>
    private static void WriteOrExplain<T>(Utf8JsonWriter json, string name, Func<T> compute, Action<T> write) =>
        json.WriteObject(name, () =>
        {
            T result;
            try
            {
                result = compute();
            }
            catch (InputException refusal)
            {
                json.WriteString("refusal", refusal.Message);
                return;
            }

            write(result);
        });

    private double Scale(string variable) => model.Fitted.ScaleOf(variable, model.Fitted.Recordings[^1]);

    private double Size(ImpulseResponse response)
    {
        double largest = 0;
        for (int step = 0; step <= Horizon; step++)
        {
            largest = Math.Max(largest, Math.Abs(response.Steps[step].Mean));
        }

        return largest / Scale(response.Effect);
    }
}
