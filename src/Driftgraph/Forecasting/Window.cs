using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Forecasting;

/// <summary>
/// The standardised values of the row being forecast and of the rows before it, with the doubts of any that are missing.
/// </summary>
internal sealed class Window
{
    private readonly int variables;
    private readonly double[] values;
    private readonly double[]? doubts;

    public Window(VariableState[] state)
    {
        variables = state.Length;
        var past = Enumerable
            .Range(0, state[0].Recent.Length)
            .SelectMany(lag => state.Select(variable => variable.Recent[lag]))
            .ToArray();
        values = [.. new double[variables], .. past.Select(filler => filler.Value)];
        doubts = past.Any(filler => filler.Variance > 0)
            ? [.. new double[variables], .. past.Select(filler => filler.Doubt)]
            : null;
    }

    private Window(int variables, double[] values, double[]? doubts) =>
        (this.variables, this.values, this.doubts) = (variables, values, doubts);

    /// <summary>A variable in the row being forecast.</summary>
    public ref double this[int variable] => ref values[variable];

    public double this[Regressor regressor] => regressor.IsLevel ? 1 : values[PlaceOf(regressor)];

    /// <summary>The <see cref="DesignRow.Doubts"/> of a mechanism's states in the row being forecast.</summary>
    public IEnumerable<double[]>? Doubts(Mechanism mechanism, StateSpace space) =>
        doubts is null ? null : DoubtsByCause(mechanism, space, doubts);

    public Window Copy() => new(variables, [.. values], doubts);

    /// <summary>A copy with the missing values drawn. As in the filter, those of one variable err together.</summary>
    public Window Resolved(RandomStream random)
    {
        double[] drawn = [.. values];
        for (int variable = 0; doubts is not null && variable < variables; variable++)
        {
            double error = random.NextNormal();
            for (int at = variable; at < drawn.Length; at += variables)
            {
                drawn[at] += doubts[at] * error;
            }
        }

        return new Window(variables, drawn, null);
    }

    /// <summary>The row being forecast becomes the latest past one.</summary>
    public void MoveOn() => Array.Copy(values, 0, values, variables, values.Length - variables);

    private Dictionary<int, double[]>.ValueCollection DoubtsByCause(Mechanism mechanism, StateSpace space, double[] all)
    {
        var byCause = new Dictionary<int, double[]>();
        foreach (var block in space.Blocks)
        {
            var cause = mechanism.Terms[block.Term].Regressor;
            if (!cause.IsLevel && all[PlaceOf(cause)] > 0)
            {
                byCause.TryAdd(cause.Variable, new double[space.Size]);
                byCause[cause.Variable][block.Start] = all[PlaceOf(cause)];
            }
        }

        return byCause.Values;
    }

    private int PlaceOf(Regressor regressor) => (regressor.Lag * variables) + regressor.Variable;
}
