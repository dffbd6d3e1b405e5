using Driftgraph.Numerics;

namespace Driftgraph.Forecasting;

/// <summary>
/// The posterior of unknown values in the next row, given known ones (the paper's section 6). It is a product of the
/// densities of the unknowns and of their children, so only the Markov blanket enters. It is not Gaussian, since a value
/// also enters its children's variances.
/// </summary>
internal sealed class Nowcast
{
    private const int BurnIn = 100,
        JumpsPerSweep = 4;
    private const double BestAcceptance = 0.44;

    private readonly Window start;
    private readonly NextRow[] factors;
    private readonly Dictionary<int, NextRow[]> blankets;

    // The unknowns that are recorded exactly and act in straight lines, and the others.
    private readonly int[] linear,
        nonlinear;

    /// <param name="start">The past, with known and held values in place.</param>
    /// <param name="unknowns">The variables to infer, causes first. Every cause of a factor is among them, known or held.</param>
    /// <param name="factors">The laws of the unknown and the known variables, but not of those held.</param>
    /// <param name="causesOf">Each variable's lag-0 causes.</param>
    public Nowcast(Window start, int[] unknowns, NextRow[] factors, Func<int, IEnumerable<int>> causesOf)
    {
        (this.start, Unknowns, this.factors) = (start.Copy(), unknowns, factors);
        blankets = unknowns.ToDictionary(
            u => u,
            u => Array.FindAll(factors, factor => factor.Effect == u || causesOf(factor.Effect).Contains(u))
        );
        linear = Array.FindAll(unknowns, u => Law(u).IsExact && !blankets[u].Any(factor => factor.BentIn.Contains(u)));
        nonlinear = [.. unknowns.Except(linear)];
        foreach (int unknown in unknowns)
        {
            this.start.Suppose(unknown, Law(unknown).Moments(this.start).Mean);
        }
    }

    public int[] Unknowns { get; }

    /// <summary>The density of one unknown, given the values of the others in a window.</summary>
    public GridDensity Conditional(int unknown, Window given)
    {
        var window = given.Copy();
        var (mean, variance) = Law(unknown).Moments(window);
        return new GridDensity(value => LogDensity(unknown, value, window), mean, Math.Sqrt(variance));
    }

    /// <summary>A window for each future, with the unknowns drawn.</summary>
    public Window[] Draw(ForecastOptions options, CancellationToken cancellation)
    {
        bool automatic = options.Sampler == NowcastSampler.Automatic;
        return automatic && Unknowns.Length == 1
            ? ByQuadrature(options.Draws)
            : ByMetropolis(options.Draws, automatic, new RandomStream(options.Seed, RandomPurpose.Nowcast), cancellation);
    }

    /// <summary>For a single unknown: evenly spaced quantiles in place of random draws.</summary>
    private Window[] ByQuadrature(int draws)
    {
        var density = Conditional(Unknowns[0], start);
        return
        [
            .. Enumerable
                .Range(0, draws)
                .Select(i =>
                {
                    var window = start.Copy();
                    window.Suppose(Unknowns[0], density.Quantile((i + 0.5) / draws));
                    return window;
                }),
        ];
    }

    /// <summary>
    /// The paper's Algorithm 1 on each unknown in turn: random-walk Metropolis-Hastings with a normal proposal, whose width is
    /// tuned during the hundred sweeps that are thrown away. With <paramref name="jointSteps"/>, each sweep also moves all
    /// unknowns at once, without which closely tied ones would barely move.
    /// </summary>
    private Window[] ByMetropolis(int draws, bool jointSteps, RandomStream random, CancellationToken cancellation)
    {
        var window = start.Copy();
        double[] widths = [.. Unknowns.Select(unknown => Math.Sqrt(Law(unknown).Moments(window).Variance))];
        var windows = new Window[draws];
        for (int sweep = -BurnIn; sweep < draws; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (jointSteps)
            {
                DrawJointly(window, random);
                Array.ForEach(nonlinear, unknown => Jump(unknown, window, random));
            }

            // The joint step does most of the mixing, so of the unknowns that it moves, one a sweep is enough.
            bool IsDue(int k) => !jointSteps || sweep < 0 || k == sweep % widths.Length || nonlinear.Contains(Unknowns[k]);
            foreach (int k in Enumerable.Range(0, widths.Length).Where(IsDue))
            {
                double current = window.Underlying(Unknowns[k]).Low,
                    candidate = current + (widths[k] * random.NextNormal());
                double before = LogDensity(Unknowns[k], current, window);
                double acceptance = Math.Exp(Math.Min(0, LogDensity(Unknowns[k], candidate, window) - before));
                window.Suppose(Unknowns[k], random.NextDouble() < acceptance ? candidate : current);
                widths[k] *= sweep < 0 ? Math.Exp((acceptance - BestAcceptance) / 2) : 1;
            }

            if (sweep >= 0)
            {
                windows[sweep] = window.Copy();
            }
        }

        return windows;
    }

    private NextRow Law(int variable) => Array.Find(factors, factor => factor.Effect == variable)!;

    private double LogDensity(int unknown, double value, Window window)
    {
        window.Suppose(unknown, value);
        double log = 0;
        foreach (var factor in blankets[unknown])
        {
            log += factor.LogDensity(window);
        }

        return log;
    }

    /// <summary>
    /// Independence Metropolis-Hastings steps, proposed from what an unknown's causes say. A bend or a threshold can give it
    /// separate modes, such as the two arms of a U, between which a random walk would never pass.
    /// </summary>
    private void Jump(int unknown, Window window, RandomStream random)
    {
        var (mean, variance) = Law(unknown).Moments(window);
        double LogWeight(double value) => LogDensity(unknown, value, window) - LogSpace.NormalDensity(value, mean, variance);
        double current = window.Underlying(unknown).Low,
            held = LogWeight(current);
        for (int attempt = 0; attempt < JumpsPerSweep; attempt++)
        {
            double candidate = mean + (Math.Sqrt(variance) * random.NextNormal()),
                offered = LogWeight(candidate);
            (current, held) = Math.Log(random.NextDouble()) < offered - held ? (candidate, offered) : (current, held);
        }

        window.Suppose(unknown, current);
    }

    /// <summary>A Gibbs step: given every mechanism's hidden values, the linear unknowns are jointly Gaussian.</summary>
    private void DrawJointly(Window window, RandomStream random)
    {
        var precision = new SymmetricMatrix(linear.Length);
        double[] pull = new double[linear.Length];
        foreach (var factor in factors)
        {
            // The factor's residual falls by `slopes` for each unit that the unknowns rise.
            var draw = factor.Draw(window, seen: true, random);
            double[] slopes = [.. linear.Select(unknown => unknown == factor.Effect ? -1.0 : 0)];
            double variance = draw.Variance(window);
            foreach (var (feature, coefficient) in draw.Parts)
            {
                if (feature.IsInstantaneous && Array.IndexOf(linear, feature.Variable) is >= 0 and var k)
                {
                    slopes[k] += coefficient;
                }
            }

            precision.AddOuter(slopes, 1 / variance);
            Vectors.AddScaled(pull, slopes, (draw.Underlying - draw.Mean(window)) / variance);
        }

        var root = precision.Factor();
        Vectors.AddScaled(pull, root.Draw(random), 1);
        foreach (var (unknown, change) in linear.Zip(root.Solve(pull)))
        {
            window.Suppose(unknown, window[unknown] + change);
        }
    }
}
