using System.Text.Json;
using Driftgraph.Files.Json;
using Driftgraph.Files.Results;

namespace Driftgraph.Report.Content;

/// <summary>Forecasts and impulse responses from the end of the last recording, as their own commands give them.</summary>
internal sealed class OutlookJson(CausalModel model, double level, int? threads, CancellationToken cancellation)
{
    private const int Horizon = 12,
        RowsShownBefore = 4 * Horizon,
        MostResponsesToAShock = 12;

    // Responses are followed further for a slow link, while all pairs of variables together take no more steps than this.
    private const int MostResponseSteps = 20_000;

    // The darker part of a fan covers half of the futures.
    private const double InnerLevel = 0.5;

    private const int FewVariables = 12;

    private Attempt<Forecast>? forecast;

    private TimeAxis Time => model.Fitted.Recordings[^1].Time;

    public void MakeForecast() =>
        forecast = Attempt<Forecast>.Of(() =>
            model.Forecast(
                new ForecastOptions
                {
                    Horizon = Horizon,
                    Level = level,
                    KeepDraws = true,
                    Seed = model.Seed,
                    Threads = threads,
                },
                cancellation
            )
        );

    /// <summary>Writes what <see cref="MakeForecast"/> made, after the table's last rows.</summary>
    public void WriteForecast(Utf8JsonWriter json, SeriesTable? table) => forecast!.Write(json, "forecast", made =>
        {
            int before = table is null ? 0 : Math.Min(RowsShownBefore, Time.Count);
            var values = made.Values.ToLookup(value => value.Variable);
            json.WriteStrings("warnings", made.Warnings);
            json.WriteNumber("horizon", Horizon);
            json.WriteTimes("pastTimes", Time, before, i => Time.Count - before + i);
            json.WriteObjects("variables", model.Graph.Variables.Select(variable => variable.Name), name =>
            {
                ForecastValue[] own = [.. values[name]];
                json.WritePacked("past", table is null ? [] : table.Column(name)[^before..]);
                json.WriteTimes("times", Time, own.Length, i => Time.Count + own[i].Step - 1);
                json.WriteBand("outer", own.Length, i => own[i].Value, Scale(name));
                json.WriteBand(
                    "inner",
                    own.Length,
                    i => Estimate.Of([.. own[i].Draws], Math.Min(InnerLevel, level)),
                    Scale(name)
                );
            });
        });

    public void WriteResponses(Utf8JsonWriter json)
    {
        int slowest = model.Graph.Links.Max(link => link.LastLag) ?? 0,
            variables = model.Graph.Variables.Count;
        var options = new EffectOptions
        {
            Horizon = Math.Max(Horizon, Math.Min(2 * slowest, MostResponseSteps / (variables * variables))),
            Level = level,
            Seed = model.Seed,
            Threads = threads,
        };

        // Responses grow as the square of the variables, and the page shows only a few of them, small.
        options = variables > FewVariables ? options with { Draws = options.Draws / 4 } : options;
        Attempt<Effects>
            .Of(() => model.Effects(options, cancellation))
            .Write(json, "responses", effects =>
                json.WriteObjects("shocks", effects.Responses.GroupBy(response => response.Cause), shock =>
                {
                    json.WriteString("cause", shock.Key);
                    json.WriteNumber("reached", shock.Count());
                    json.WriteObjects("responses", shock.OrderByDescending(Size).Take(MostResponsesToAShock), response =>
                    {
                        json.WriteString("effect", response.Effect);
                        json.WriteBand(
                            "steps",
                            response.Steps.Count,
                            step => response.Steps[step],
                            Scale(response.Effect) / Scale(shock.Key)
                        );
                    });
                })
            );
    }

    private double Scale(string variable) => model.Fitted.DeviationOf(variable, model.Fitted.Recordings[^1]);

    private double Size(ImpulseResponse response) => response.Steps.Max(step => Math.Abs(step.Mean)) / Scale(response.Effect);

    /// <summary>A result, or why the model refused to give it. Such a model still deserves the rest of its report.</summary>
    private sealed class Attempt<T>(T? result, string? refusal)
        where T : class
    {
        public static Attempt<T> Of(Func<T> compute)
        {
            try
            {
                return new(compute(), null);
            }
            catch (InputException error)
            {
                return new(null, error.Message);
            }
        }

        public void Write(Utf8JsonWriter json, string name, Action<T> writeMembers) => json.WriteObject(name, () =>
            {
                json.WriteString("refusal", refusal);
                if (result is not null)
                {
                    writeMembers(result);
                }
            });
    }
}
