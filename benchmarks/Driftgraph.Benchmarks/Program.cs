using System.CommandLine;
using Driftgraph;
using Driftgraph.Benchmarks;

var root = new RootCommand("Speed and accuracy benchmarks. docs/benchmarks.md holds their results.")
{
    DiscoveryExperiment.Command(),
    PathExperiment.Command(),
    TrendExperiment.Command(),
    GapExperiment.Command(),
    NetSimExperiment.Command(),
    ExplanationExperiment.Command(),
    ChangeExperiment.Command(),
    ForecastExperiment.Command(),
    InflationExperiment.Command(),
    KernelBenchmarks.Command(),
    ScalingBenchmark.Command(),
    DenseBenchmark.Command(),
    FileBenchmark.Command(),
};

try
{
    return root.Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 2;
}
