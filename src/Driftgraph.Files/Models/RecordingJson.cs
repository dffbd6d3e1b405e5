using System.Text.Json;
using Driftgraph.Data;
using Driftgraph.Files.Json;
using Driftgraph.Filtering;
using Driftgraph.Fitted;
using Driftgraph.Fitted.Members;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using static Driftgraph.Files.Models.MechanismJson;
using static Driftgraph.Files.Models.ReadingJson;

namespace Driftgraph.Files.Models;

/// <summary>A recording in a model file: its times and, for each variable, its units, last state and paths.</summary>
internal static class RecordingJson
{
    public static void Write(Utf8JsonWriter json, FittedRecording recording, string[] names)
    {
        var time = recording.Time.ToData();
        json.WriteString("name", recording.Name);
        json.WriteObject("time", () =>
        {
            json.WriteString("unit", time.Unit);
            json.WriteNumber("step", time.Step);
            json.WriteBoolean("irregular", time.Irregular);
            json.WriteBoolean("atMonthEnd", time.AtMonthEnd);
            json.WriteStrings("labels", time.Times);
        });
        json.WriteObjects("variables", recording.State.Zip(recording.Paths), variable =>
        {
            WriteState(json, variable.First);
            json.WriteNumbers("history", variable.First.History);
            if (variable.First.Members is { } members)
            {
                json.WriteObject("members", () => MembersJson.Write(json, members, names));
            }

            json.WriteObjects("coefficientPaths", variable.Second.Coefficients, band => WriteBand(json, band));
            json.WriteObject("logVariancePath", () => WriteBand(json, variable.Second.LogVariance));
            json.WriteNumbers("coefficientCorrelation", variable.Second.Correlation.Packed);
            WriteRows(json, "values", variable.Second.Values);
            WriteRows(json, "marginalEffects", variable.Second.MarginalEffects);
            if (variable.Second.Latent is { } latent)
            {
                json.WriteObject("latentPath", () => WriteBand(json, latent));
            }
        });
    }

    public static FittedRecording Read(JsonField recording, FittedModel model, Reading[] readings)
    {
        var time = ReadTime(recording["time"]);
        int memory = model.Memory;
        var variables = recording["variables"]
            .List(
                (variable, v) =>
                    (
                        State: WithHistory(
                            ReadState(variable, model.Mechanisms[v], readings[v], memory),
                            variable,
                            model.Names,
                            time.Count
                        ),
                        Paths: ReadPaths(variable, model.Mechanisms[v][0], time.Count) with
                        {
                            Values = model.NeedsValues(v, readings[v])
                                ? ReadRows(variable["values"], -Huge, Huge, time.Count)
                                : null,
                            MarginalEffects = readings[v].Saturates
                                ? ReadRows(variable["marginalEffects"], 0, Huge, time.Count)
                                : null,
                        }
                    ),
                model.Names.Length
            );
        VariableState[] state = [.. variables.Select(v => v.State)];
        recording["variables"]
            .Require(state.All(own => own.History.Length == state[0].History.Length), "should have histories of one length");
        recording["variables"]
            .Require(
                state.SelectMany(own => own.Members?.Companions ?? []).All(companion => state[companion].Members is not null),
                "should have 'members' for every companion"
            );
        return new FittedRecording(recording["name"].Text, time, [.. variables.Select(v => v.Paths)], state);
    }

    /// <summary>Format 1 has no history beyond its recent rows, and so forecasts by the graph alone.</summary>
    private static VariableState WithHistory(VariableState state, JsonField variable, string[] names, int rows)
    {
        if (variable.Optional("history") is not { } field)
        {
            return state;
        }

        double[] history = ReadValues(field);
        var members = variable.Optional("members") is { } tuning ? MembersJson.Read(tuning, names) : null;
        field.Require(history.Length > 0, "should have a value or null for each of the last rows");
        field.Require(
            members is null || (history.Length >= MemberTuning.FewestValues && history.Length <= rows),
            $"should have at least {MemberTuning.FewestValues} rows, and no more than the recording"
        );
        return state with { History = history, Members = members };
    }

    private static double[] ReadValues(JsonField field) =>
        field.List(value => value.IsNull ? double.NaN : value.Number(-Huge, Huge));

    private static TimeAxis ReadTime(JsonField time)
    {
        try
        {
            return TimeAxis.FromData(
                new TimeAxisData(
                    time["unit"].Text,
                    time["step"].Long(1, long.MaxValue),
                    time["irregular"].Flag,
                    time["atMonthEnd"].Flag,
                    time["labels"].List(label => label.Text)
                )
            );
        }
        catch (InputException error)
        {
            throw time.Fault($"is wrong. {error.Message}");
        }
    }

    private static void WriteState(Utf8JsonWriter json, VariableState state)
    {
        void WriteGaussian(string name, Gaussian gaussian) => json.WriteObject(name, () =>
            {
                json.WriteNumbers("mean", gaussian.Mean);
                json.WriteNumbers("covariance", gaussian.Covariance.Packed);
            });

        json.WriteNumber("centre", state.Units.Scaling.Centre);
        json.WriteNumber("scale", state.Units.Scaling.Scale);
        json.WriteNumbers("timetable", state.Timetable.Values);
        json.WriteObjects("recent", state.Recent, row =>
        {
            json.WriteNumber("value", row.Value);
            json.WriteNumber("variance", row.Variance);
            json.WriteNumber("persistence", row.Persistence);
            json.WriteNumber("surpriseVariance", row.SurpriseVariance);
            json.WriteBoolean("steady", row.Steady);
        });
        json.WriteObjects("beliefs", state.Beliefs.Zip(state.LogWeights), belief =>
        {
            json.WriteNumber("logWeight", belief.Second);
            WriteGaussian("coefficients", belief.First.Coefficients);
            WriteGaussian("volatility", belief.First.Volatility);
        });
    }

    private static VariableState ReadState(JsonField variable, Mechanism[] mechanisms, Reading reading, int memory)
    {
        static Gaussian ReadGaussian(JsonField gaussian, StateSpace space) =>
            new(gaussian["mean"].Numbers(-Huge, Huge, space.Size), ReadMatrix(gaussian["covariance"], space.Size, Huge));

        var beliefs = variable["beliefs"]
            .List(
                (belief, h) =>
                    (
                        State: new FilterState(
                            ReadGaussian(belief["coefficients"], StateSpace.OfCoefficients(mechanisms[h])),
                            ReadGaussian(belief["volatility"], StateSpace.OfVolatility(mechanisms[h].Noise))
                        ),
                        LogWeight: belief["logWeight"].Number(-1e300, Huge)
                    ),
                mechanisms.Length
            );
        var recent = variable["recent"]
            .List(
                row => new GapFiller(
                    row["persistence"].Number(-1, 1),
                    row["value"].Number(-Huge, Huge),
                    row["variance"].Number(0, Huge),
                    row["surpriseVariance"].Number(0, Huge),
                    row["steady"].Flag
                ),
                memory
            );
        var scaling = new Scaling(
            variable["centre"].Number(-LargestRaw, LargestRaw),
            variable["scale"].Number(1 / LargestRaw, LargestRaw)
        );
        return new VariableState(
            new Units(reading, scaling),
            recent,
            [.. beliefs.Select(belief => belief.State)],
            [.. beliefs.Select(belief => belief.LogWeight)]
        )
        {
            Timetable = variable.Optional("timetable") is { } timetable ? ReadTimetable(timetable) : Timetable.Free,
        };
    }

    private static Timetable ReadTimetable(JsonField field)
    {
        double[] values = ReadValues(field);
        field.Require(values.Length > 0, "should have a value or null for each phase");
        return new Timetable(values);
    }

    private static void WriteBand(Utf8JsonWriter json, Band band)
    {
        WriteRows(json, "mean", band.Means);
        WriteRows(json, "deviation", band.Deviations);
    }

    /// <summary>One number stands for all rows if they are equal.</summary>
    private static void WriteRows(Utf8JsonWriter json, string name, float[]? values)
    {
        if (values is null)
        {
            json.WriteNull(name);
        }
        else if (values.AsSpan().ContainsAnyExcept(values[0]))
        {
            json.WriteStartArray(name);
            Array.ForEach(values, json.WriteNumberValue);
            json.WriteEndArray();
        }
        else
        {
            json.WriteNumber(name, values[0]);
        }
    }

    private static float[] ReadRows(JsonField field, double least, double most, int rows) =>
        Array.ConvertAll(field.NumbersOrConstant(least, most, rows), value => (float)value);

    private static MechanismPaths ReadPaths(JsonField variable, Mechanism mechanism, int rows)
    {
        const double WidestLogVariance = 40;
        Band ReadBand(JsonField band, double largest, double widest) =>
            new(ReadRows(band["mean"], -largest, largest, rows), ReadRows(band["deviation"], 0, widest, rows));

        return new MechanismPaths(
            variable["coefficientPaths"].List(band => ReadBand(band, Huge, Huge), mechanism.Terms.Length),
            ReadBand(variable["logVariancePath"], LargestLogVariance, WidestLogVariance),
            ReadMatrix(variable["coefficientCorrelation"], mechanism.Terms.Length, 1)
        )
        {
            Latent = variable.Optional("latentPath") is { } latent ? ReadBand(latent, Huge, Huge) : null,
        };
    }

    private static SymmetricMatrix ReadMatrix(JsonField field, int size, double largest)
    {
        const double Rounding = 1e-6;
        var matrix = new SymmetricMatrix(size, field.Numbers(-largest, largest, SymmetricMatrix.PackedLength(size)));
        bool Fits(int i, int j) =>
            matrix[i, i] > -Rounding && matrix[i, j] * matrix[i, j] <= (1.01 * matrix[i, i] * matrix[j, j]) + Rounding;
        field.Require(Enumerable.Range(0, size).All(i => Enumerable.Range(0, i + 1).All(j => Fits(i, j))), "is not a covariance");
        return matrix;
    }
}
