using Driftgraph.Fitted;

namespace Driftgraph;

/// <summary>What a variable's mechanism made of its causes in each row of one recording, and what it left. NaN marks a row without.</summary>
public sealed class ShockPath
{
    internal ShockPath(string variable, FittedRecording recording, MechanismRows rows)
    {
        var (paths, units) = (recording.Paths[rows.Mechanism.Effect], rows.Units);
        double[] deviations = rows.Deviations(paths),
            fitted = [.. rows.Sum(paths).Zip(deviations, units.MeanRecorded).Select(units.Unrounded)];
        fitted[0] = double.NaN;
        (Variable, Recording, Time, Fitted) = (variable, recording.Name, recording.Time, fitted);
        Shocks = [.. rows.Response.Zip(fitted, (value, fit) => units.Unrounded(value) - fit)];
        Standardised = [.. rows.Errors(paths).Zip(deviations, (error, deviation) => error / deviation)];
    }

    /// <summary>The variable's name.</summary>
    public string Variable { get; }

    /// <summary>The recording's name; empty if the table has only one.</summary>
    public string Recording { get; }

    /// <summary>The rows' times.</summary>
    public TimeAxis Time { get; }

    /// <summary>The value without its shock, in the data's own units. For a 0/1 variable, that is the chance of a 1.</summary>
    public IReadOnlyList<double> Fitted { get; }

    /// <summary>The recorded value less the fitted one.</summary>
    public IReadOnlyList<double> Shocks { get; }

    /// <summary>The shock on the variable's scale, over the standard deviation of its noise in that row.</summary>
    public IReadOnlyList<double> Standardised { get; }
}
