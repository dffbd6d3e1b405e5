using System.Text.Json;
using Driftgraph.Features;
using Driftgraph.Files.Json;
using Driftgraph.Models;

namespace Driftgraph.Files.Models;

/// <summary>A mechanism in a model file. Causes go by name, and numbers are in standardised units.</summary>
internal static class MechanismJson
{
    /// <summary>No standardised number comes near this, and no product of a few such numbers overflows.</summary>
    public const double Huge = 1e20;

    public const double LargestLogVariance = 300;

    public static void Write(Utf8JsonWriter json, Mechanism mechanism, string[] names)
    {
        json.WriteObjects("terms", mechanism.Terms, term =>
        {
            json.WriteString("kind", term.Feature.Kind.Name);
            json.WriteString("cause", term.Feature.HasCause ? names[term.Feature.Variable] : null);
            json.WriteNumber("lag", term.Feature.Lag);
            json.WriteNumbers("shape", term.Feature.Shape);
            json.WriteNumber("mean", term.Mean);
            json.WriteNumber("meanVariance", term.MeanVariance);
            json.WriteNumber("recordingVariance", term.RecordingVariance);
            WriteProcess(json, "drift", term.Drift);
        });
        json.WriteNumber("logVariance", mechanism.Noise.LogVariance);
        json.WriteNumber("roundingVariance", mechanism.Noise.Rounding);
        WriteProcess(json, "volatility", mechanism.Noise.Volatility);
        json.WriteObjects("noise", mechanism.Noise.Shape, component =>
        {
            json.WriteNumber("weight", component.Weight);
            json.WriteNumber("mean", component.Mean);
            json.WriteNumber("variance", component.Variance);
        });
    }

    public static Mechanism Read(JsonField mechanism, int effect, string[] names)
    {
        var terms = mechanism["terms"]
            .List(term => new Term(
                ReadFeature(term, names),
                term["mean"].Number(-Huge, Huge),
                term["meanVariance"].Number(0, Huge),
                term["recordingVariance"].Number(0, Huge),
                ReadProcess(term.Optional("drift"))
            ));
        mechanism["terms"]
            .Require(
                terms is [{ Feature.IsLevel: true }, ..]
                    && terms.Zip(terms[1..]).All(pair => pair.First.Feature.CompareTo(pair.Second.Feature) < 0),
                "should be the level and then distinct terms in order"
            );

        var shape = mechanism["noise"]
            .List(component => new NoiseComponent(
                component["weight"].Number(1 / Huge, 1),
                component["mean"].Number(-Huge, Huge),
                component["variance"].Number(1 / Huge, Huge)
            ));
        mechanism["noise"]
            .Require(
                shape.Length <= 10 && Math.Abs(shape.Sum(component => component.Weight) - 1) < 1e-6,
                "should be a few components whose weights add up to one"
            );
        double logVariance = mechanism["logVariance"].Number(-LargestLogVariance, LargestLogVariance);
        var noise = new Noise(
            logVariance,
            ReadProcess(mechanism.Optional("volatility")),
            shape,
            mechanism["roundingVariance"].Number(0, Huge)
        );
        return new Mechanism(effect, terms, noise);
    }

    /// <summary>Format 1 names no kinds, since it has only levels and single rows.</summary>
    private static Feature ReadFeature(JsonField term, string[] names)
    {
        int variable =
            term.Optional("cause") is not { } cause ? Feature.NoVariable
            : Array.IndexOf(names, cause.Text) is >= 0 and var index ? index
            : throw cause.Fault("is not one of the variables");
        var kind =
            term.Optional("kind") is { } name
                ? Array.Find(FeatureKinds.All, known => known.Name == name.Text) ?? throw name.Fault($"cannot be '{name.Text}'")
            : variable == Feature.NoVariable ? Intercept.Type
            : Lagged.Type;
        var feature = kind.Restore(
            variable,
            term["lag"].Integer(0, FitOptions.MostLags),
            term.Optional("shape")?.Numbers(-Huge, Huge) ?? []
        );
        return feature is { LastLag: <= FitOptions.MostLags } ? feature : throw term.Fault($"does not describe a {kind.Name}");
    }

    private static void WriteProcess(Utf8JsonWriter json, string name, Autoregression? process)
    {
        if (process is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteObject(name, () =>
        {
            json.WriteNumbers("coefficients", process.Coefficients);
            json.WriteNumber("innovationVariance", process.InnovationVariance);
        });
    }

    private static Autoregression? ReadProcess(JsonField? field)
    {
        if (field is not { } given)
        {
            return null;
        }

        var process = new Autoregression(given["coefficients"].Numbers(-Huge, Huge), given["innovationVariance"].Number(0, Huge));
        given.Require(
            process is { Order: >= 1 and <= FitOptions.HighestOrder, IsStationary: true },
            "should be a stationary autoregression"
        );
        return process;
    }
}
