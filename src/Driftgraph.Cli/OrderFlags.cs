using System.CommandLine;
using static Driftgraph.Cli.CommonOptions;

namespace Driftgraph.Cli;

/// <summary>The options for the orders of the autoregressions.</summary>
internal sealed class OrderFlags
{
    private readonly Option<int> coefficients = Whole(
        "--coefficient-order",
        "The order of the autoregression of lag-0 coefficients (p).",
        1
    );
    private readonly Option<int> volatility = Whole("--volatility-order", "The same for log variances (q).", 1);
    private readonly Option<int> lagged = Whole("--lagged-order", "The same for lagged coefficients (r).", 1);

    public Option[] All => [coefficients, volatility, lagged];

    public DriftOrders Bind(ParseResult parsed) =>
        new(parsed.GetValue(coefficients), parsed.GetValue(volatility), parsed.GetValue(lagged));
}
