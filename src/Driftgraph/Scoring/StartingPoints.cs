namespace Driftgraph.Scoring;

/// <summary>Where the search for a posterior mode may begin. Eight points cost one pass of the widest filter.</summary>
internal static class StartingPoints
{
    // Guesses shrink along with a prior whose log scale lies below this.
    private static readonly double FaintestUsualDrift = Math.Log(0.15);

    // The size of a new drift, and how much of the log noise variance it takes over.
    private static readonly (double Scale, double Relief)[] Drifts =
    [
        (0.03, 0),
        (0.1, 0),
        (0.2, 0.05),
        (0.35, 0.2),
        (0.35, 1),
        (0.7, 0.4),
        (0.7, 1.2),
        (1, 2.5),
    ];

    // A new noise component's log weight, mean and log variance.
    private static readonly (double Weight, double Mean, double Variance)[] Shapes =
    [
        (0, 2.8, 0),
        (-1.2, 0, 1.6),
        (-4, 0, 4), // flat, heavy-tailed, and with outliers
        (-1.2, 1.5, 1),
        (-1.2, -1.5, 1),
        (-0.4, 3.2, 2.2),
        (-0.4, -3.2, 2.2), // mildly and strongly skewed
        (-2, 6, 2),
    ];

    /// <summary>A neighbour's mode where it has the same parameter, and a spread of guesses where it does not.</summary>
    public static double[][] Near(ScoredStructure? neighbour, Parameter[] parameters)
    {
        double[] inherited = [.. parameters.Select(parameter => neighbour?.ValueOf(parameter) ?? double.NaN)];
        bool IsNew(Role role) => parameters.Where((parameter, k) => parameter.Role == role && double.IsNaN(inherited[k])).Any();
        bool relieved = IsNew(Role.DriftScale) || IsNew(Role.VolatilityScale) || neighbour is null;

        double Value(int k, int guess) =>
            parameters[k].Role switch
            {
                Role.LogVariance => (neighbour is null ? 0 : inherited[k]) - (relieved ? Drifts[guess].Relief : 0),
                _ when !double.IsNaN(inherited[k]) => inherited[k],
                Role.DriftScale => Math.Log(Drifts[guess].Scale) + Math.Min(0, parameters[k].Prior.Mean - FaintestUsualDrift),
                Role.VolatilityScale => Math.Log(2 * Drifts[guess].Scale),
                var role => Shape(role, guess) ?? parameters[k].Prior.Mean,
            };

        int guesses = inherited.Any(double.IsNaN) ? Drifts.Length : 1;
        return [.. Enumerable.Range(0, guesses).Select(guess => parameters.Select((_, k) => Value(k, guess)).ToArray())];
    }

    /// <summary>A point with its last noise component replaced by each usual shape.</summary>
    public static double[][] Reshaped(double[] point, Parameter[] parameters) =>
        [
            .. Shapes.Select(
                (_, guess) =>
                    parameters
                        .Select(
                            (parameter, k) =>
                                parameter.Index == parameters[^1].Index ? Shape(parameter.Role, guess) ?? point[k] : point[k]
                        )
                        .ToArray()
            ),
        ];

    private static double? Shape(Role role, int guess) =>
        role switch
        {
            Role.ComponentWeight => Shapes[guess].Weight,
            Role.ComponentMean => Shapes[guess].Mean,
            Role.ComponentVariance => Shapes[guess].Variance,
            _ => null,
        };
}
