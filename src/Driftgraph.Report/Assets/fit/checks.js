// Residual and convergence checks.

/** Each variable's residuals, the most suspect first, with the `fault` that its tests show, if any. */
function judgeResiduals() {
  // Two tests for each variable share a 5% chance of a false alarm.
  const bar = 0.05 / (2 * graph.variables.length), least = own => Math.min(own.independence, own.steadySize);
  const fault = own => own.independence < bar ? 'errors follow their past' : own.steadySize < bar ? 'large errors cluster' : null;
  return (report.residuals?.variables ?? [])
    .map((own, i) => ({ ...own, name: graph.variables[i], fault: fault(own) }))
    .filter(own => !own.inferred)
    .sort((a, b) => least(a) - least(b));
}

function residualWarnings() {
  const names = judgeResiduals().filter(own => own.fault).map(own => bold(own.name));
  return names.length === 0 ? [] : [[
    'The model leaves a pattern in its errors for ', listed(names, 4), ', so the bands there may be too narrow. See ',
    html('a', { href: '#checks' }, 'Checks'), '.',
  ]];
}

function showResiduals() {
  if (!report.residuals) {
    return show('residual-guide', 'Residuals need the whole table, which was not at hand when this page was written. '
      + 'A new fit shows them.');
  }

  const variables = judgeResiduals(), inferred = graph.variables.filter((_, i) => report.residuals.variables[i].inferred);
  const verdict = own => own.fault ? html('span', { class: 'flag' }, own.fault)
    : Math.min(own.independence, own.steadySize) < 0.05 ? 'a hint of a pattern'
    : 'no pattern found';
  show('residual-guide', 'A residual says how surprising a value was, given its causes and the past. If the model is right, '
    + 'residuals are bell-shaped with a standard deviation of one, and have no pattern. A small p-value is evidence of one.',
    graph.sharedEvents.some(event => event.kind !== 'break') && ' The tests allow for shared shocks and turbulence.',
    inferred.length > 0 && ` There are none for ${variableList(inferred)}, whose true values are inferred and not seen.`);
  if (variables.length === 0) return;
  show('residual-table', table([
    { heading: 'Variable', cell: own => own.name },
    { heading: 'Verdict', cell: verdict },
    { heading: 'Residuals', numeric: true, cell: own => whole(own.count) },
    { heading: 'Uncorrelated (p)', numeric: true, cell: own => probability(own.independence) },
    { heading: 'Steady in size (p)', numeric: true, cell: own => probability(own.steadySize) },
  ], variables));

  const showVariable = i =>
    show('residual-charts', residualsInTime(variables[i]), correlogram(variables[i]), quantilePlot(variables[i]));
  show('residual-controls', chooser('Residuals of', variables.map(own => own.name), showVariable));
  showVariable(0);
}

function residualsInTime({ name, extremes }) {
  const { stretch } = report.residuals, times = unpack(report.residuals.times), several = report.recordings.length > 1;
  const events = several ? [] : eventsIn(report.recordings[0].events, name);
  return figure(`Residuals of ${name}`, width => chart(width, withEvents(events, times, {
    axis: several ? numberAxis(1) : timeAxis,
    xTitle: several ? 'rows, one recording after another' : null,
    zero: true,
    marks: [barMark(times, unpackBand(extremes), COLOURS.muted, clamp(0.7 * width / times.length, 0.7, 4))],
  })), note(stretch > 1 ? `Each bar spans the extremes of ${stretch} rows.` : 'About 19 in 20 should lie between −2 and 2.'));
}

function correlogram({ name, autocorrelations, count }) {
  const values = unpack(autocorrelations), lags = Array.from(values, (_, i) => i + 1);
  const chance = 1.96 / Math.sqrt(Math.max(count, 1));
  return figure(`Autocorrelation, ${name}`, width => chart(width, {
    axis: numberAxis(1),
    xTitle: 'lag',
    zero: true,
    marks: [
      bandMark([0.5, lags.length + 0.5], { lower: [-chance], upper: [chance] }, COLOURS.ink, 0.08),
      barMark(lags, { lower: lags.map(() => 0), upper: values }, COLOURS.positive, 8),
    ],
  }), note('Chance alone keeps about 19 in 20 bars inside the grey band.'));
}

function quantilePlot({ name, quantiles, normalQuantiles }) {
  const normal = unpack(normalQuantiles), ends = extent(normal);
  return figure(`Distribution, ${name}`, width => chart(width, {
    axis: numberAxis(),
    xTitle: 'quantile of a normal distribution',
    yTitle: 'quantile of the residuals',
    xPadding: 0.03,
    marks: [lineMark(ends, ends, COLOURS.faint, { 'stroke-width': 1 }), dotMark(normal, unpack(quantiles), COLOURS.positive, 4)],
  }), note('Dots near the line mean that surprises of each size are as common as the model expects.'));
}

function showConvergence() {
  const { traces, traceCount } = report;
  if (traces.length === 0) {
    return show('convergence-guide', {
      exact: 'The probabilities are summed over every acyclic graph, so they rest on no sampler that must converge. '
        + 'The paths are sampled, and another seed moves them slightly.',
      approximate: 'There are too many graphs to sum over, so the probabilities are averaged over sampled causal orders. '
        + 'To see how far they can be trusted, fit again with another seed and compare.',
      none: 'A saved model does not keep the estimator’s traces. The report of a new fit shows them.',
    }[graph.probabilities]);
  }

  const nameOf = ({ cause, variable, lag }) =>
    cause == null ? `volatility of ${variable}` : edgeName({ cause, effect: variable, lag });
  const parameters = [['mean', 'Long-run mean'], ['persistence', 'Persistence'], ['innovationVariance', 'Step variance']];
  const showTrace = index => show('traces', parameters.map(([field, title]) =>
    figure(`${title}, ${nameOf(traces[index])}`, width => chart(width, {
      axis: numberAxis(1),
      xTitle: 'sweep',
      marks: [lineMark(unpack(traces[index].sweeps), unpack(traces[index][field]), COLOURS.positive)],
    }))));
  show('convergence-guide', 'The estimator refines its parameters sweep by sweep, in standardised units. Each line should have '
    + 'levelled off by its end; if one has not, allow more sweeps.'
    + (traceCount > traces.length ? ` These are ${traces.length} of ${traceCount} traces; traces.csv holds them all.` : ''));
  show('trace-controls', chooser('Parameters of', traces.map(nameOf), showTrace));
  showTrace(0);
}
