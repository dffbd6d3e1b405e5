using System.Collections.ObjectModel;
using Driftgraph.Data;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Fitted.Members;
using Driftgraph.Models;
using Driftgraph.Readings;

namespace Driftgraph.Fitted;

/// <summary>All that forecasts, effects and updates need. Variables are numbered as in <paramref name="Names"/>.</summary>
/// <param name="Names">The variables, in the estimator's order.</param>
/// <param name="Mechanisms">
/// For each variable, its mechanism in the graph and then its rivals. Together they are acyclic at lag 0.
/// </param>
/// <param name="Recordings">The recordings.</param>
/// <param name="Transforms">How columns were made from raw values, as that stands after the last recording.</param>
internal sealed record FittedModel(
    string[] Names,
    Mechanism[][] Mechanisms,
    FittedRecording[] Recordings,
    ColumnTransform[] Transforms
)
{
    /// <summary>The rows of stand-ins that are kept beyond those that the mechanisms need.</summary>
    public const int SpareRows = 3;

    /// <summary>The columns that are recorded less often than the rows, by name.</summary>
    public IReadOnlyDictionary<string, Aggregation> Aggregations { get; init; } = ReadOnlyDictionary<string, Aggregation>.Empty;

    /// <summary>What clearly changed in the rows of the fit, largest first.</summary>
    public Change[] Changes { get; init; } = [];

    /// <summary>How many rows of stand-ins are kept.</summary>
    public int Memory => SpareRows + Math.Max(1, Mechanisms.Max(own => own.Max(mechanism => mechanism.LongestLag)));

    /// <summary>Whether any variable's rows are never recorded.</summary>
    public bool HasLatent => Enumerable.Range(0, Names.Length).Any(IsLatent);

    /// <summary>Whether a variable's rows are inferred: it is a hidden cause, or has one figure for several rows.</summary>
    public bool IsLatent(int variable) => Recordings[0].Paths[variable].Latent is not null;

    public int IndexOf(string variable) => Array.IndexOf(Names, variable);

    public bool IsHidden(int variable) => IsLatent(variable) && AggregationOf(variable) is null;

    public Aggregation? AggregationOf(int variable) => Aggregations.GetValueOrDefault(Names[variable]);

    /// <summary>For each variable, the longest lag at which any mechanism reads it.</summary>
    public int[] Depths()
    {
        int[] depths = new int[Names.Length];
        foreach (var (feature, _, _, _, _) in Mechanisms.SelectMany(own => own).SelectMany(mechanism => mechanism.CausalTerms))
        {
            depths[feature.Variable] = Math.Max(depths[feature.Variable], feature.LastLag);
        }

        return depths;
    }

    /// <summary>Whether a slope in the graph depends on a variable's values, so that its paths have to keep them.</summary>
    public bool NeedsValues(int variable, Reading reading) =>
        reading.Scale.Kind != ScaleKind.Linear
        || Mechanisms.Any(own => own[0].Terms.Any(term => term.Feature.Variable == variable && !term.Feature.IsLinear));

    /// <summary>The variables with every lag-0 cause before its effects; null if there is a cycle.</summary>
    public int[]? CausalOrder() => Acyclic.Order(Names.Length, CausesOf);

    public IEnumerable<int> CausesOf(int effect) =>
        Mechanisms[effect].SelectMany(mechanism => mechanism.InstantaneousCauses).Distinct();

    /// <summary>Some variables, and all from which a path leads to one of them in the graph.</summary>
    public HashSet<int> Ancestors(IEnumerable<int> variables)
    {
        HashSet<int> found = [.. variables];
        int before = 0;
        while (found.Count > before)
        {
            before = found.Count;
            found.UnionWith([.. found.SelectMany(v => Mechanisms[v][0].CausalTerms).Select(term => term.Feature.Variable)]);
        }

        return found;
    }

    /// <summary>The index of the variable that a user names. An error lists them in the graph's order, which is the table's.</summary>
    public int VariableIndex(CausalGraph graph, string name, string place)
    {
        string[] names = [.. graph.Variables.Select(variable => variable.Name)];
        return IndexOf(names[NameLookup.IndexOf(names, name, place, "variable")]);
    }

    /// <summary>The index of the recording that a user names; the last if none is named.</summary>
    public int RecordingIndex(string? name) =>
        name is null ? Recordings.Length - 1
        : Recordings is [{ Name: "" }] && name != ""
            ? throw new InputException(
                "The model was fitted without --group, so it has no recordings to choose from. Leave out --recording."
            )
        : NameLookup.IndexOf([.. Recordings.Select(recording => recording.Name)], name, "--recording", "recording");

    /// <summary>Only the last recording's raw values are kept.</summary>
    public ColumnTransform[] TransformsAfter(int recording) =>
        Transforms.Length == 0 || recording == Recordings.Length - 1
            ? Transforms
            : throw new InputException(
                $"The columns are transformed, so only the last recording, '{Recordings[^1].Name}', can be continued on their original scale."
            );
}

/// <summary>One recording's times and, by variable, its paths and its state after the last row.</summary>
internal sealed record FittedRecording(string Name, TimeAxis Time, MechanismPaths[] Paths, VariableState[] State)
{
    /// <summary>The rows in each variable's <see cref="VariableState.History"/>.</summary>
    public int HistoryRows => Math.Min(State[0].History.Length, Time.Count);

    /// <summary>A feature's value where its cause is zero in its own units; zero if the cause has no such point.</summary>
    public double AtZero(Feature feature) =>
        feature.HasCause
        && Paths[feature.Variable].Latent is null
        && State[feature.Variable].Units is { Reading.Scale.Kind: not ScaleKind.Log } units
            ? feature.Value([.. Enumerable.Repeat(units.Standardise(0), feature.Width)], 0)
            : 0;

    /// <summary>A variable's last rows, oldest first, with a stand-in for each that is missing or lies before its history.</summary>
    public GapFiller[] Past(int variable, int rows)
    {
        var (recent, history, latent) = (State[variable].Recent, State[variable].History, Paths[variable].Latent);
        var filler = GapFiller.Start(recent[0].Persistence, recent[0].Steady);
        var past = new GapFiller[rows];
        for (int back = Math.Max(rows, HistoryRows); back > 0; back--)
        {
            filler =
                back <= recent.Length ? recent[back - 1]
                : back > HistoryRows ? filler
                : latent is null ? filler.Next(history[^back])
                : latent.StandIn(Time.Count - back, filler);
            past[Math.Max(rows - back, 0)] = filler;
        }

        return past;
    }
}

/// <summary>What a variable's past says about its future.</summary>
/// <param name="Units">Its units.</param>
/// <param name="Recent">Its last <see cref="FittedModel.Memory"/> rows, newest first.</param>
/// <param name="Beliefs">For each of its mechanisms, the filter's beliefs about the next row.</param>
/// <param name="LogWeights">For each of its mechanisms, the log posterior weight, up to a constant.</param>
internal sealed record VariableState(Units Units, GapFiller[] Recent, FilterState[] Beliefs, double[] LogWeights)
{
    /// <summary>The most rows of history that are kept, which bounds the cost of a forecast.</summary>
    public const int MostHistory = 1500;

    /// <summary>When its recorded value is known in advance.</summary>
    public Timetable Timetable { get; init; } = Timetable.Free;

    /// <summary>What was recorded in its last rows, oldest first: standardised, and NaN where nothing was.</summary>
    public double[] History { get; init; } = [.. Recent.Reverse().Select(row => row.Variance == 0 ? row.Value : double.NaN)];

    /// <summary>Its classical forecasters; null if it is forecast by the graph alone.</summary>
    public MemberTuning? Members { get; init; }

    /// <summary>The history in the variable's own units.</summary>
    public double[] RawHistory() => Array.ConvertAll(History, value => double.IsNaN(value) ? value : Units.Restore(value));
}
