using Driftgraph.Files.Results;
using Driftgraph.Report.Content;

namespace Driftgraph.Report;

/// <summary>
/// Saves results as one HTML page that works offline. An earlier file is replaced only once the new one is complete.
/// </summary>
public static class HtmlReport
{
    /// <summary>Saves a model's findings, graph, paths, forecasts and checks, with 90% bands.</summary>
    /// <param name="model">The model.</param>
    /// <param name="table">The table that it was fitted to. Without it the page has no observed values or residuals.</param>
    /// <param name="path">The file to write.</param>
    /// <exception cref="InputException">The table is not the model's, or the path cannot be written.</exception>
    public static void Save(CausalModel model, SeriesTable? table, string path)
    {
        ArgumentNullException.ThrowIfNull(model);
        Save(path, new FitPage(model, table, Estimate.DefaultLevel, Origin.Library).Write);
    }

    /// <summary>Saves a backtest's predictions against the outcomes, and the comparison with the baselines.</summary>
    /// <param name="backtest">The backtest.</param>
    /// <param name="path">The file to write.</param>
    /// <exception cref="InputException">The path cannot be written.</exception>
    public static void Save(Backtest backtest, string path)
    {
        ArgumentNullException.ThrowIfNull(backtest);

        Save(path, new BacktestPage(backtest, Origin.Library).Write);
    }

    /// <summary>Saves an explanation: the answer, its parts over time, and their routes on the graph.</summary>
    /// <param name="model">The model that gave it.</param>
    /// <param name="options">What was asked.</param>
    /// <param name="explanation">The explanation.</param>
    /// <param name="path">The file to write.</param>
    /// <exception cref="InputException">The path cannot be written.</exception>
    public static void Save(CausalModel model, ExplainOptions options, Explanation explanation, string path)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(explanation);
        Save(path, new ExplanationPage(model, options, explanation, Origin.Library).Write);
    }

    private static void Save(string path, Action<Stream> write)
    {
        using var files = new StagedFiles();
        files.Add(path, write);
        files.Commit();
    }
}
