namespace Driftgraph;

/// <summary>
/// Adds to each stage's progress that of a whole fit. Which stages will run is not known beforehand, so it goes by what the first
/// search foresees, and always allows for a little more.
/// </summary>
/// <param name="listener">Hears the outcome.</param>
/// <param name="endsWithPaths">Whether paths are sampled after the search.</param>
internal sealed class Itinerary(IProgress<WorkProgress> listener, bool endsWithPaths) : IProgress<WorkProgress>
{
    public const string Paths = "Sampling the paths";

    // Sizes, as in WorkProgress: of choosing readings and seasons, and of sampling paths and writing the report.
    private const double Preparation = 0.15,
        PathsSize = 1;

    private const double Unforeseen = 0.1;

    private readonly Lock gate = new();
    private WorkProgress? latest;
    private double passed = Preparation,
        foreseen;

    public static Itinerary? For(IProgress<WorkProgress>? listener, bool endsWithPaths) =>
        listener is null ? null : new(listener, endsWithPaths);

    public void Report(WorkProgress value)
    {
        double overall;
        lock (gate)
        {
            passed += latest is not null && latest.Stage != value.Stage ? latest.Size * latest.Fraction : 0;
            (latest, foreseen) = (value, value.Foreseen > 0 ? Preparation + value.Foreseen : foreseen);
            double reached = passed + value.Size,
                total = value.Stage == Paths
                    ? reached * (1 + Unforeseen)
                    : Math.Max(foreseen, reached * (1 + Unforeseen)) + (endsWithPaths ? PathsSize : 0);
            overall = (passed + (value.Size * value.Fraction)) / total;
        }

        listener.Report(new WorkProgress(value.Stage, value.Fraction) { Overall = overall });
    }
}
