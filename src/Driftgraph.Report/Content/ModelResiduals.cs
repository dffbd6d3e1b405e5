using Driftgraph.Discovery.Events;
using Driftgraph.Filtering;

namespace Driftgraph.Report.Content;

/// <summary>A variable's <see cref="QuantileResiduals"/> over the table that its model was fitted to.</summary>
/// <param name="All">By row.</param>
/// <param name="Tested">The same, less what the fit has named: NaN in a shock, and relative to shared turbulence.</param>
internal sealed record ModelResiduals(double[] All, double[] Tested)
{
    /// <summary>By column; null for one whose values are inferred.</summary>
    public static ModelResiduals?[] Of(CausalModel model, SeriesTable table, CancellationToken cancellation)
    {
        var (fitted, data) = (model.Fitted, model.DataOf(table));
        double[]? ResidualsOf(int variable)
        {
            cancellation.ThrowIfCancellationRequested();
            var mechanism = fitted.Mechanisms[variable][0];
            return fitted.IsLatent(variable) ? null : QuantileResiduals.Of(new Design(data, mechanism), mechanism);
        }

        double[]?[] residuals = [.. table.Names.Select(fitted.IndexOf).Select(ResidualsOf)];
        double[] scales = SharedScales(model, table, [.. residuals.OfType<double[]>()]);
        return Array.ConvertAll(residuals, own => own is null ? null : new ModelResiduals(own, Divided(own, scales)));
    }

    private static double[] Divided(double[] values, double[] by) => [.. values.Zip(by, (value, divisor) => value / divisor)];

    /// <summary>By row, the size of noise that all variables share; NaN in a shock.</summary>
    private static double[] SharedScales(CausalModel model, SeriesTable table, double[][] residuals)
    {
        double[] scales = [.. Enumerable.Repeat(1.0, table.Rows)];
        foreach (var (index, recording) in table.Recordings.Index())
        {
            foreach (var (_, first, last) in EventRows.In(model, index).Where(own => own.Event.Kind == SharedEventKind.Shock))
            {
                scales.AsSpan(recording.Start + first, last - first + 1).Fill(double.NaN);
            }
        }

        if (residuals.Length == 0 || !model.Graph.SharedEvents.Any(shared => shared.Kind == SharedEventKind.Turbulence))
        {
            return scales;
        }

        double[][] sizes = Array.ConvertAll(residuals, own => Sizes.Of(Divided(own, scales)));
        return new Turbulence(table.Recordings).Scales(sizes, sizes) is { } turbulence ? Divided(turbulence, scales) : scales;
    }
}
