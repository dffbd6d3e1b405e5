using Driftgraph.Files.Exports;

namespace Driftgraph.Files.Results;

/// <summary>The CSV files of results, which docs/outputs.md describes.</summary>
internal static class ResultTables
{
    // Paths are stored to seven digits.
    private const string Digits = "G7";

    /// <summary>Every link that has some probability. A chosen one has lags and, given a model, a net effect.</summary>
    public static void Links(TextWriter writer, CausalGraph graph, CausalModel? model)
    {
        var csv = new CsvWriter(writer);
        var nets = model is null ? null : StrengthRange.OfLinks(model);
        csv.Row(
            "cause",
            "effect",
            "chosen",
            "probability",
            "first_lag",
            "last_lag",
            "drifting",
            "bent",
            "direction_uncertain",
            "typical",
            "least",
            "greatest",
            "basis",
            "association"
        );
        var pairs = graph.Pairs();
        foreach (var link in graph.Links)
        {
            csv.Text(link.Cause)
                .Text(link.Effect)
                .Flag(link.Chosen)
                .Number(link.Probability)
                .Number(link.Chosen ? link.Lags[0] : null)
                .Number(link.LastLag)
                .Flag(link.Drifting)
                .Flag(link.Bent)
                .Flag(link.DirectionUncertain)
                .Strength(link.Chosen ? nets?[link] : null)
                .Choice(link.Basis)
                .Choice(pairs[(link.Cause, link.Effect)].FirstOrDefault()?.Kind)
                .EndRow();
        }
    }

    /// <summary>The chosen edges; with their strengths if there is a model.</summary>
    public static void Edges(TextWriter writer, CausalGraph graph, CausalModel? model)
    {
        var csv = new CsvWriter(writer);
        var strengths = model is null ? null : StrengthRange.OfEdges(model);
        csv.Row(
            "cause",
            "effect",
            "lag",
            "probability",
            "drifting",
            "drift_probability",
            "direction_uncertain",
            "typical",
            "least",
            "greatest",
            "last_lag",
            "bent"
        );
        foreach (var estimate in graph.Edges)
        {
            csv.Edge(estimate.Edge)
                .Number(estimate.Probability)
                .Flag(estimate.Drifting)
                .Number(estimate.DriftProbability)
                .Flag(estimate.DirectionUncertain)
                .Strength(strengths?[estimate.Edge])
                .Number(estimate.LastLag)
                .Flag(estimate.Bent)
                .EndRow();
        }
    }

    public static void Coefficients(TextWriter writer, CausalModel model, double level) =>
        Paths(writer, model, model.Coefficients(level), ["cause", "effect", "lag"], (csv, path) => csv.Edge(path.Edge));

    public static void Volatility(TextWriter writer, CausalModel model, double level) =>
        Paths(writer, model, model.Volatilities(level), ["variable"], (csv, path) => csv.Text(path.Variable));

    public static void HiddenPaths(TextWriter writer, CausalModel model, double level) =>
        Paths(writer, model, model.HiddenPaths(level), ["cause"], (csv, path) => csv.Text(path.Cause.Name));

    /// <summary>In time order within each recording, as the paths are.</summary>
    public static void Shocks(TextWriter writer, CausalModel model, SeriesTable table) =>
        Rows(
            writer,
            model,
            model.Shocks(table).GroupBy(path => (path.Recording, path.Time)),
            ["variable", "fitted", "shock", "standardised"],
            (csv, path, row) =>
                csv.Text(path.Variable)
                    .Number(path.Fitted[row], "G10")
                    .Number(path.Shocks[row], Digits)
                    .Number(path.Standardised[row], "G5")
        );

    public static void Changes(TextWriter writer, CausalModel model)
    {
        var csv = new CsvWriter(writer);
        csv.Row("kind", "variable", "cause", "lag", "time", "earliest", "latest", "before", "after", "abrupt", "recording");
        foreach (var change in model.Changes)
        {
            csv.Choice(change.Kind)
                .Text(change.Variable)
                .Text(change.Edge?.Cause ?? "")
                .Number(change.Edge?.Lag)
                .Text(change.Time)
                .Text(change.Earliest)
                .Text(change.Latest)
                .Number(change.Before, Digits)
                .Number(change.After, Digits)
                .Flag(change.Abrupt)
                .Row(change.Recording);
        }
    }

    public static void Traces(TextWriter writer, CausalGraph graph)
    {
        var csv = new CsvWriter(writer);
        csv.Row("sweep", "variable", "cause", "lag", "mean", "persistence", "innovation_variance");
        foreach (var trace in graph.Traces)
        {
            foreach (var point in trace.Points)
            {
                csv.Number(point.Sweep)
                    .Text(trace.Variable)
                    .Text(trace.Edge?.Cause ?? "")
                    .Number(trace.Edge?.Lag)
                    .Number(point.Mean, Digits)
                    .Number(point.Persistence, Digits)
                    .Number(point.InnovationVariance, Digits)
                    .EndRow();
            }
        }
    }

    /// <summary>A row for each simulated future and step, and a column for each variable.</summary>
    public static void Draws(TextWriter writer, Forecast forecast)
    {
        var csv = new CsvWriter(writer);
        ForecastValue[][] steps = [.. forecast.Values.GroupBy(value => value.Step).Select(step => step.ToArray())];
        csv.Row(["draw", "step", "time", .. steps[0].Select(value => value.Variable)]);
        for (int draw = 0; draw < steps[0][0].Draws.Count; draw++)
        {
            foreach (var step in steps)
            {
                csv.Number(draw + 1).Number(step[0].Step).Text(step[0].Time);
                Array.ForEach(step, value => csv.Number(value.Draws[draw]));
                csv.EndRow();
            }
        }
    }

    /// <summary>A column for each series, with no time column.</summary>
    public static void Columns(TextWriter writer, IEnumerable<string> names, IReadOnlyList<IReadOnlyList<double>> columns)
    {
        var csv = new CsvWriter(writer);
        csv.Row([.. names]);
        for (int row = 0; columns.Count > 0 && row < columns[0].Count; row++)
        {
            foreach (var column in columns)
            {
                csv.Number(column[row]);
            }

            csv.EndRow();
        }
    }

    public static CsvWriter Edge(this CsvWriter csv, Edge edge) => csv.Text(edge.Cause).Text(edge.Effect).Number(edge.Lag);

    private static void Paths<TPath>(
        TextWriter writer,
        CausalModel model,
        IReadOnlyList<TPath> paths,
        string[] keys,
        Func<CsvWriter, TPath, CsvWriter> writeKeys
    )
        where TPath : TimePath =>
        Rows(
            writer,
            model,
            paths.GroupBy(path => (path.Recording, path.Time)),
            [.. keys, "mean", "lower", "upper"],
            (csv, path, row) => writeKeys(csv, path).Estimate(path[row], Digits)
        );

    /// <summary>In time order within each recording. Several recordings add a last column that names them.</summary>
    private static void Rows<TPath>(
        TextWriter writer,
        CausalModel model,
        IEnumerable<IGrouping<(string Recording, TimeAxis Time), TPath>> recordings,
        string[] headings,
        Action<CsvWriter, TPath, int> writeCells
    )
    {
        var csv = new CsvWriter(writer);
        bool several = model.Fitted.Recordings.Length > 1;
        csv.Row(["time", .. headings, .. several ? ["recording"] : Array.Empty<string>()]);
        foreach (var paths in recordings)
        {
            for (int row = 0; row < paths.Key.Time.Count; row++)
            {
                string time = paths.Key.Time.Label(row);
                foreach (var path in paths)
                {
                    writeCells(csv.Text(time), path, row);
                    (several ? csv.Text(paths.Key.Recording) : csv).EndRow();
                }
            }
        }
    }

    private static CsvWriter Strength(this CsvWriter csv, StrengthRange? strength) =>
        csv.Number(strength?.Typical, Digits).Number(strength?.Least, Digits).Number(strength?.Greatest, Digits);
}
