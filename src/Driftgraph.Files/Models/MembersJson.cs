using System.Text.Json;
using Driftgraph.Data;
using Driftgraph.Files.Json;
using Driftgraph.Fitted.Members;

namespace Driftgraph.Files.Models;

/// <summary>The tuning of a variable's classical forecasters, in a model file.</summary>
internal static class MembersJson
{
    private const double WidestPrior = 100;

    public static void Write(Utf8JsonWriter json, MemberTuning members, string[] names)
    {
        void WritePrior(string name, Shrinkage prior) =>
            json.WriteNumbers(
                name,
                [prior.Persistence, prior.Tightness, prior.Others, prior.Level, prior.LevelDrift, prior.Season, prior.SeasonDrift]
            );

        var gains = members.Smoothing;
        json.WriteNumbers("smoothing", [gains.Level, gains.Trend, gains.Damping, gains.Season]);
        WritePrior("levels", members.Levels);
        WritePrior("changes", members.Changes);
        WritePrior("dense", members.Dense);
        json.WriteStrings("companions", members.Companions.Select(companion => names[companion]));
        json.WriteNumbers("seasons", members.Seasons);
        json.WriteNumber("doubt", members.Doubt);
    }

    public static MemberTuning Read(JsonField members, string[] names)
    {
        Shrinkage ReadPrior(string name)
        {
            double[] numbers = members[name].Numbers(0, WidestPrior, 7);
            return new Shrinkage(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5], numbers[6]);
        }

        int ReadCompanion(JsonField name) =>
            Array.IndexOf(names, name.Text) is >= 0 and var index ? index : throw name.Fault("is not one of the variables");

        double[] gains = members["smoothing"].Numbers(0, 1, 4);
        return new MemberTuning(
            new Gains(gains[0], gains[1], gains[2], gains[3]),
            ReadPrior("levels"),
            ReadPrior("changes"),
            ReadPrior("dense"),
            members["companions"].List(ReadCompanion),
            members["seasons"].Numbers(2, Limits.Rows)
        )
        {
            Doubt = members["doubt"].Number(0, 1),
        };
    }
}
