using System.Runtime.CompilerServices;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Panels;

/// <summary>
/// A Gibbs sampler for the random-intercept cross-lagged panel model. Each value is its unit's level plus a departure. The levels
/// are jointly normal, and the departures follow a sparse autoregression. A first row has a law of its own, which may depend on
/// the levels, so nothing is assumed of how the units began.
/// </summary>
internal sealed class LevelSampler
{
    // A variable expects about one cause, but few variables are no reason to expect a given link.
    private const double MostLinkChance = 0.15;

    private static readonly Slab Free = new(1, 4),
        Memory = new(1, 0.5),
        Absent = new(0, 1);

    private readonly IReadOnlyList<Recording> units;
    private readonly RandomStream random;
    private readonly int variables;

    // By variable, the spread around the units' own means. The sampler works in these units, which its priors assume.
    private readonly double[] spreads;

    // By row, with draws in the gaps, and by unit; then by variable.
    private readonly double[][] values,
        drawn;
    private readonly (int Unit, int Row, int Variable)[] gaps;

    private readonly Part levels,
        starts,
        transitions;
    private readonly Part[] parts;

    /// <param name="columns">By variable, then row, NaN where missing.</param>
    /// <param name="units">The recordings.</param>
    /// <param name="random">The source of the draws.</param>
    public LevelSampler(double[][] columns, IReadOnlyList<Recording> units, RandomStream random)
    {
        (this.units, this.random, variables) = (units, random, columns.Length);
        double Mean(double[] column, int unit) =>
            column[units[unit].Start..units[unit].End].Where(double.IsFinite).DefaultIfEmpty().Average();
        spreads = Array.ConvertAll(columns, column => Spread(column, units, unit => Mean(column, unit)));
        values = [.. columns[0].Select((_, row) => columns.Zip(spreads, (column, spread) => column[row] / spread).ToArray())];
        drawn = [.. units.Select((_, unit) => columns.Zip(spreads, (column, spread) => Mean(column, unit) / spread).ToArray())];
        gaps =
        [
            .. from unit in units.Index()
            from row in Enumerable.Range(unit.Item.Start, unit.Item.Rows)
            from variable in Enumerable.Range(0, variables)
            where double.IsNaN(values[row][variable])
            select (unit.Index, row, variable),
        ];
        Array.ForEach(gaps, gap => values[gap.Row][gap.Variable] = drawn[gap.Unit][gap.Variable]);

        var link = new Slab(Math.Min(MostLinkChance, 1.0 / variables), 0.25);
        bool IsGiven(int place) => place > 0 && place <= variables;
        levels = new(new(variables, (_, place) => place > variables ? Free : Absent), Given: 0, Own: 1);
        starts = new(new(variables, (v, place) => IsGiven(place) ? link : Free), Given: 1, Own: -1);
        transitions = new(new(variables, (v, place) => place == 0 ? Free
                : place == RecursiveSystem.Given(v) ? Memory
                : link), Given: -1, Own: -1);
        parts = [levels, starts, transitions];
    }

    /// <summary>The root mean square of a column around a level for each unit.</summary>
    public static double Spread(double[] column, IReadOnlyList<Recording> units, Func<int, double> levelOf) =>
        Math.Sqrt(
            NoiseFloor.Least
                + units
                    .SelectMany((unit, index) => column[unit.Start..unit.End].Select(value => value - levelOf(index)))
                    .Where(double.IsFinite)
                    .Average(departure => departure * departure)
        );

    /// <summary>By variable, the last draw.</summary>
    public double[] LevelsOf(int unit) => [.. drawn[unit].Zip(spreads, (level, spread) => level * spread)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(Stage stage)
    {
        double[] filled = new double[levels.Law.Size];
        var products = Array.ConvertAll(parts, part => new SymmetricMatrix(filled.Length));
        for (int unit = 0; unit < units.Count; unit++)
        {
            for (int row = units[unit].Start - 1; row < units[unit].End; row++)
            {
                products[Case(unit, row, filled)].AddOuter(filled, 1);
            }
        }

        for (int k = 0; k < parts.Length; k++)
        {
            parts[k].Law.Draw(products[k], stage, random);
        }

        DrawLevels();
        foreach (var (unit, row, variable) in gaps)
        {
            DrawValue(unit, row, variable, filled);
        }
    }

    /// <summary>Fills in a row's case, and gives the part that it belongs to. The row before a unit stands for its levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Case(int unit, int row, double[] filled)
    {
        int part = Math.Min(row - units[unit].Start + 1, 2);
        var (law, given, own) = parts[part];
        filled[0] = 1;
        for (int v = 0; v < variables; v++)
        {
            filled[RecursiveSystem.Given(v)] = (part > 1 ? values[row - 1][v] : 0) + (given * drawn[unit][v]);
            filled[law.Own(v)] = (part > 0 ? values[row][v] : 0) + (own * drawn[unit][v]);
        }

        return part;
    }

    /// <summary>The log density is quadratic in a unit's levels, so a Newton step leads to their conditional mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawLevels()
    {
        double[][][] gradients = Array.ConvertAll(parts, part => part.Gradients(variables));
        var factors = units.Select(unit => unit.Rows).Distinct().ToDictionary(rows => rows, rows => Information(rows).Factor());
        double[] filled = new double[levels.Law.Size];
        for (int unit = 0; unit < units.Count; unit++)
        {
            // Noise with the covariance of the information, once solved for, has that of its inverse.
            var factor = factors[units[unit].Rows];
            double[] score = factor.Draw(random);
            for (int row = units[unit].Start - 1; row < units[unit].End; row++)
            {
                double[][] gradient = gradients[Case(unit, row, filled)];
                for (int v = 0; v < variables; v++)
                {
                    score[v] -= Vectors.Dot(gradient[v], filled);
                }
            }

            Vectors.AddScaled(drawn[unit], factor.Solve(score), 1);
        }
    }

    private SymmetricMatrix Information(int rows)
    {
        var information = new SymmetricMatrix(variables);
        foreach (var (part, cases) in parts.Zip([1, 1, rows - 1]))
        {
            double[][] gradients = part.Gradients(variables);
            for (int i = 0; i < variables; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    information[i, j] += cases * Vectors.Dot(gradients[i], part.Direction(j));
                }
            }
        }

        return information;
    }

    /// <summary>A missing value is in its own row's case, and is given in the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawValue(int unit, int row, int variable, double[] filled)
    {
        double score = 0,
            information = 0;
        for (int at = row; at <= row + 1 && at < units[unit].End; at++)
        {
            var law = parts[Case(unit, at, filled)].Law;
            int place = at == row ? law.Own(variable) : RecursiveSystem.Given(variable);
            information += law.Precision[place, place];
            for (int k = 0; k < filled.Length; k++)
            {
                score -= law.Precision[place, k] * filled[k];
            }
        }

        values[row][variable] += (score / information) + (random.NextNormal() / Math.Sqrt(information));
    }

    /// <summary>A law, and the sign with which a unit's level enters the given and the own half of its cases.</summary>
    private sealed record Part(RecursiveSystem Law, int Given, int Own)
    {
        /// <summary>How a case moves as one variable's level rises.</summary>
        public double[] Direction(int variable)
        {
            double[] direction = new double[Law.Size];
            (direction[RecursiveSystem.Given(variable)], direction[Law.Own(variable)]) = (Given, Own);
            return direction;
        }

        /// <summary>By variable, the weights that give from a case how fast its log density falls as the level rises.</summary>
        public double[][] Gradients(int variables) =>
            [.. Enumerable.Range(0, variables).Select(variable => Law.Precision.Times(Direction(variable)))];
    }
}
