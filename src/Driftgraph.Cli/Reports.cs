using System.CommandLine;
using Driftgraph.Report;
using Driftgraph.Report.Content;

namespace Driftgraph.Cli;

/// <summary>
/// A command's HTML page. Only this type names the report's assembly, so a run that writes no page never loads it.
/// </summary>
/// <param name="parsed">The command line.</param>
/// <param name="paths">The data files.</param>
/// <param name="warnings">What the readers of the data and the knowledge warned of.</param>
internal sealed class Reports(ParseResult parsed, IReadOnlyList<string> paths, IReadOnlyList<string> warnings)
{
    private const int MostNamedFiles = 3;

    private Origin Origin =>
        new(
            paths.Count > MostNamedFiles
                ? $"{paths.Count} files"
                : string.Join(", ", paths.Where(path => path != "-").Select(Path.GetFileName)),
            Shell.CommandLine(parsed),
            warnings
        );

    public Action<Stream> OfFit(
        CausalModel model,
        SeriesTable? table,
        double level,
        int? threads,
        CancellationToken cancellation
    ) => new FitPage(model, table, level, Origin) { Threads = threads, Cancellation = cancellation }.Write;

    public Action<Stream> OfForecast(CausalModel model, ForecastOptions options, Forecast forecast) =>
        new ForecastPage(model, options, forecast, Origin).Write;

    public Action<Stream> OfExplanation(CausalModel model, ExplainOptions options, Explanation explanation) =>
        new ExplanationPage(model, options, explanation, Origin).Write;

    public Action<Stream> OfBacktest(Backtest backtest) => new BacktestPage(backtest, Origin).Write;
}
