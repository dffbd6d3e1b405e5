using System.CommandLine;
using static Driftgraph.Cli.CommonOptions;

namespace Driftgraph.Cli;

/// <summary>The options that say how to fit.</summary>
internal sealed class FitFlags
{
    private static readonly SaemOptions Defaults = new();

    private readonly Option<string> method = Choice<FitMethod>(
        "--method",
        "The estimator: a search with probabilities, or the paper's SAEM."
    );
    private readonly Option<string> lags = new("--lags")
    {
        Description = "The longest lag on offer. With auto, the search looks as far as the data call for, and saem uses none.",
        HelpName = "N|auto",
        DefaultValueFactory = _ => "auto",
    };

    private readonly KnowledgeFlags knowledge = new();
    private readonly Option<int> seed = Seed();
    private readonly Option<int?> threads = Threads();
    private readonly ModelFlags model = new();
    private readonly OrderFlags orders = new();

    private readonly Option<int> particles = Whole("--particles", "saem: the number of particles.", Defaults.Particles);
    private readonly Option<int> sweeps = Whole(
        "--sweeps",
        "saem: the most sweeps; it stops sooner once settled.",
        Defaults.Sweeps
    );
    private readonly Option<double> stepSize = Number(
        "--step-size",
        "saem: the step size until the parameters settle.",
        Defaults.StepSize
    );
    private readonly Option<double> stepDecay = Number(
        "--step-decay",
        "saem: the k-th closing step is the step size times k to the minus this.",
        Defaults.StepDecay
    );
    private readonly Option<double> threshold = Number(
        "--threshold",
        "saem: the least absolute mean or variance of an edge, in standardised units.",
        Defaults.Threshold
    );
    private readonly Option<string> start = Choice<SaemStart>("--start", "saem: begin from Kalman regressions, or at random.");
    private readonly Option<double> scad = Number("--scad", "saem: the SCAD penalty on coefficients.", Defaults.Scad);
    private readonly Option<double> scadSteps = Number(
        "--scad-steps",
        "saem: the SCAD penalty on their changes from row to row.",
        Defaults.ScadSteps
    );
    private readonly Option<bool> constantVariance = new("--constant-variance")
    {
        Description = "saem: let only the coefficients change.",
    };
    private readonly Option<bool> asPublished = new("--as-published")
    {
        Description = "saem: draw all coefficients at once and use the bare threshold, as the paper does.",
    };

    private Option[] SaemOnly =>
        [particles, sweeps, stepSize, stepDecay, threshold, start, scad, scadSteps, constantVariance, asPublished];

    /// <summary>Adds these options around those of the input, so that help lists the ones that most people need first.</summary>
    public void AddTo(Command command, InputOptions input)
    {
        Array.ForEach<Option>([lags, .. knowledge.All, method, seed, threads], command.Add);
        input.AddTo(command);
        Array.ForEach([.. model.All, .. orders.All, .. SaemOnly], command.Add);
    }

    /// <summary>The options. What the knowledge file warns of is shown at once, and handed back for the results.</summary>
    public FitOptions Bind(ParseResult parsed, Terminal terminal, out IReadOnlyList<string> warnings)
    {
        var chosen = parsed.GetChoice<FitMethod>(method);
        if (
            chosen != FitMethod.Saem
            && Array.Find(SaemOnly, option => parsed.GetResult(option) is { Implicit: false }) is { } idle
        )
        {
            throw new InputException($"{idle.Name} applies only to --method saem. Add that, or leave it out.");
        }

        var heard = new List<string>();
        var options = new FitOptions
        {
            Method = chosen,
            Lags = parsed.GetRequiredValue(lags) is not "auto" and var limit
                ? ParseWhole("--lags, unless it is auto,", limit)
                : null,
            Knowledge = knowledge.Bind(parsed, heard.Add),
            Orders = orders.Bind(parsed),
            Seed = parsed.GetValue(seed),
            Threads = parsed.GetValue(threads),
            Saem = new SaemOptions
            {
                Particles = parsed.GetValue(particles),
                Sweeps = parsed.GetValue(sweeps),
                StepSize = parsed.GetValue(stepSize),
                StepDecay = parsed.GetValue(stepDecay),
                Threshold = parsed.GetValue(threshold),
                Start = parsed.GetChoice<SaemStart>(start),
                Scad = parsed.GetValue(scad),
                ScadSteps = parsed.GetValue(scadSteps),
                DriftingVariance = !parsed.GetValue(constantVariance),
                AsPublished = parsed.GetValue(asPublished),
            },
        };
        terminal.Warn(warnings = heard);
        return model.Bind(parsed, options);
    }
}
