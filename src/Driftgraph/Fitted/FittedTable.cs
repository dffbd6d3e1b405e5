using Driftgraph.Readings;

namespace Driftgraph.Fitted;

/// <summary>A model does not keep all its rows, so what needs them takes the table again.</summary>
internal static class FittedTable
{
    /// <summary>The table as the mechanisms see it, with the posterior mean for each series that is inferred.</summary>
    /// <exception cref="InputException">The table has other values than that of the fit.</exception>
    public static StandardisedData Of(FittedModel model, SeriesTable table, bool aroundMean)
    {
        Units[][] units =
        [
            .. table.Names.Select(name => Array.ConvertAll(model.Recordings, own => own.State[model.IndexOf(name)].Units)),
        ];
        var data = new StandardisedData(
            table,
            aroundMean,
            readings: Array.ConvertAll(units, own => own[0].Reading),
            scalings: Array.ConvertAll(units, own => Array.ConvertAll(own, one => one.Scaling))
        );
        Require.That(
            model.Names.AsSpan().StartsWith(data.Names),
            "The table's values are not those that the model was fitted to."
        );

        double[]? Inferred(int variable) =>
            model.IsLatent(variable)
                ?
                [
                    .. model.Recordings.SelectMany(
                        recording => recording.Paths[variable].Latent!.Means,
                        (_, mean) => (double)mean
                    ),
                ]
                : null;
        return data.Completed([.. model.Names.Select((_, variable) => Inferred(variable))]);
    }
}
