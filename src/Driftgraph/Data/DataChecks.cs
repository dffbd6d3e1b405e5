using System.Numerics.Tensors;
using Driftgraph.Numerics;

namespace Driftgraph.Data;

/// <summary>Finds what makes a table impossible to fit.</summary>
internal static class DataChecks
{
    public const int FewestValues = 12,
        MostVariables = 300;

    // A column is a combination of others when this share of its standard deviation, or less, is left over, which is as little
    // as sums of squares can resolve. It is an exact one if no more than rounding error is.
    private const double Leftover = 1e-6,
        RoundingError = 1e-10;

    // Fewer shared rows than the columns and this margin could fit exactly by chance.
    private const int SpareRows = 8;

    /// <exception cref="InputException">The first of <see cref="Faults"/>.</exception>
    public static void Require(SeriesTable table)
    {
        if (Faults(table).FirstOrDefault() is { } fault)
        {
            throw new InputException(fault);
        }
    }

    /// <summary>Each obstacle to a fit, in a sentence that names the column and the remedy.</summary>
    public static IEnumerable<string> Faults(SeriesTable table)
    {
        int variables = table.Names.Count;
        const string Across = "If each row is a series and time runs across the columns, pass --across true";
        string? tooLarge =
            table.Rows < FewestValues
                ? $"The table has too few rows: {table.Rows}, where a fit needs at least {FewestValues}."
                    + (variables >= FewestValues ? $" {Across}." : "")
            : variables > table.Rows
                ? $"The table has more variables ({variables}) than rows ({table.Rows}). {Across}; "
                    + "otherwise choose fewer with --columns."
            : variables > MostVariables
                ? $"The table has {variables} variables, and a fit takes at most {MostVariables}. Choose some with --columns."
            : null;
        if (tooLarge is not null)
        {
            return [tooLarge];
        }

        string?[] faults = [.. table.Names.Select((_, index) => ColumnFault(table, index))];
        return faults
            .OfType<string>()
            .Concat(Dependences(table, [.. Enumerable.Range(0, variables).Where(i => faults[i] is null)]));
    }

    public static string? ColumnFault(SeriesTable table, int index)
    {
        string name = table.Names[index];
        double[] values = table.Column(index).ToArray();
        int count = values.Count(double.IsFinite);
        if (count < FewestValues)
        {
            return $"Column '{name}' has too few values: {count}, where a fit needs {FewestValues}. Leave it out with --columns.";
        }

        if (values.Any(value => Math.Abs(value) > 1e150))
        {
            return $"Column '{name}' holds a value beyond ±1e150. If it stands for a missing value, say so with --missing.";
        }

        static bool IsConstant(double[] part, int fewest) =>
            Array.FindAll(part, double.IsFinite) is var present
            && present.Length >= fewest
            && present.Max() - present.Min() <= 1e-14 * Math.Abs(present[0]);
        string? where =
            IsConstant(values, 1) ? ""
            : table.Recordings.FirstOrDefault(r => IsConstant(values[r.Start..r.End], Scaling.FewestForOwnScale)) is { } flat
                ? $" in recording '{flat.Name}'"
            : null;
        return where is null
            ? null
            : $"Column '{name}' is constant{where}, so it can show no cause or effect. Leave it out with --columns.";
    }

    private static IEnumerable<string> Dependences(SeriesTable table, List<int> usable)
    {
        double[][] columns = new double[table.Names.Count][];
        foreach (int index in usable)
        {
            var scaling = Scaling.Of(table.Column(index), aroundMean: true);
            columns[index] = Array.ConvertAll(table.Column(index).ToArray(), scaling.Standardise);
        }

        // Gaps can leave too few rows that all columns share, so pairs are checked on their own rows first.
        int[][] groups = usable.Exists(index => columns[index].Any(double.IsNaN))
            ? [.. usable.SelectMany(a => usable.Where(b => b > a).Select(b => new[] { a, b })), [.. usable]]
            :
            [
                [.. usable],
            ];
        var reported = new HashSet<int>();
        foreach (var (index, sources, exact) in groups.SelectMany(group => Combinations(columns, group)))
        {
            if (reported.Add(index))
            {
                string others = string.Join(", ", sources.Select(source => $"'{table.Names[source]}'"));
                string relation =
                    !exact ? $"is nearly collinear with {others}: no more than a millionth of its spread is its own"
                    : sources.Length == 1 ? $"duplicates {others}, up to units"
                    : $"is exactly collinear with {others}";
                yield return $"Column '{table.Names[index]}' {relation}. Leave one of them out with --columns.";
            }
        }
    }

    /// <summary>The columns of a group that earlier ones determine, on the rows that all of them have.</summary>
    private static IEnumerable<(int Index, int[] Sources, bool Exact)> Combinations(double[][] columns, int[] group)
    {
        var products = new SymmetricMatrix(group.Length + 1);
        double[] values = [1, .. new double[group.Length]];
        for (int row = 0; group.Length > 1 && row < columns[group[0]].Length; row++)
        {
            double sum = 0;
            for (int k = 0; k < group.Length; k++)
            {
                sum += values[k + 1] = columns[group[k]][row];
            }

            if (!double.IsNaN(sum))
            {
                products.AddOuter(values, 1);
            }
        }

        double rows = products[0, 0];
        var factor = products.Factor();
        for (int k = 2; k <= group.Length && rows >= k + SpareRows; k++)
        {
            if (factor.Pivot(k) <= Leftover * Math.Sqrt(rows))
            {
                var earlier = new SymmetricMatrix(k, products.Packed[..SymmetricMatrix.PackedLength(k)]);
                var normal = earlier.Factor();
                double[] weights = normal.Solve(products.Packed.AsSpan(SymmetricMatrix.PackedLength(k), k));
                int[] sources = [.. group[..(k - 1)].Where((_, j) => Math.Abs(weights[j + 1]) > Math.Sqrt(Leftover))];
                if (sources.Length > 0)
                {
                    yield return (group[k - 1], sources, IsExact(columns, group, k - 1, normal));
                }
            }
        }
    }

    /// <summary>
    /// Whether a constant and the group's earlier columns give the target in every row. The normal equations lose digits where those
    /// are nearly collinear themselves, so what a regression leaves is regressed again.
    /// </summary>
    private static bool IsExact(double[][] columns, int[] group, int target, Cholesky normal)
    {
        int[] rows =
        [
            .. Enumerable.Range(0, columns[group[0]].Length).Where(row => group.All(i => !double.IsNaN(columns[i][row]))),
        ];
        double[][] regressors = [Array.ConvertAll(rows, _ => 1.0), .. group[..target].Select(Shared)];
        double[] Shared(int column) => Array.ConvertAll(rows, row => columns[column][row]);

        double[] left = Shared(group[target]);
        for (int pass = 0; pass < 3; pass++)
        {
            double[] weights = normal.Solve(Array.ConvertAll(regressors, regressor => TensorPrimitives.Dot(regressor, left)));
            foreach (var (regressor, weight) in regressors.Zip(weights))
            {
                TensorPrimitives.MultiplyAdd(regressor, -weight, left, left);
            }
        }

        return Array.TrueForAll(left, value => Math.Abs(value) <= RoundingError);
    }
}
