// The page of a backtest.

const DESCRIPTIONS = {
  driftgraph: 'the causal model and its pool',
  'random-walk': 'the last known value',
  ar: 'the target’s own past',
  lasso: 'sparse regression',
  'window-lasso': 'sparse regression on recent rows',
  kalman: 'drifting regression',
  'ssm-cpf': 'drifting regression and volatility',
  gp: 'Gaussian process',
  'seasonal-naive': 'the same phase of the last season',
  ets: 'exponential smoothing',
  bvar: 'Bayesian vector autoregression',
};
const SIGNIFICANT = 0.05, FEW_PREDICTIONS = 30;

/** A target's results at each horizon, with all that their figures need. */
function runsOf({ name, deviation, times: labels, outcomes, horizons }) {
  const dated = /^\d{4}-/.test(labels[0]);
  const times = labels.map(text => dated ? Date.parse(text.includes('T') ? `${text}Z` : text) : +text);
  const timeAxis = dated ? dateAxis(calendarFrequency(times)) : numberAxis(times.every(Number.isInteger) ? 1 : 0);
  return horizons.map(({ horizon, methods: packed }) => {
    const methods = packed.map(method => ({ ...method, predictions: unpackBand(method.predictions) }));
    const [own, ...rivals] = methods, error = value => rounded(value, own.rmse, 3);
    rivals.sort((a, b) => a.rmse - b.rmse);
    return { target: name, deviation, times, timeAxis, outcomes: unpack(outcomes), horizon, methods, own, rivals, error };
  });
}

/** The frequency by which to name times that all begin a month; undefined for any others. */
function calendarFrequency(times) {
  const dates = times.map(time => new Date(time));
  if (dates.length < 2 || dates.some(date => date % DAY || date.getUTCDate() > 1)) return undefined;
  const every = months => dates.every(date => date.getUTCMonth() % months === 0);
  return every(12) ? 'annual' : every(3) ? 'quarterly' : 'monthly';
}

function main() {
  const horizons = report.targets[0].horizons.map(({ horizon }) => counted(horizon, 'step'));
  let runs, step = 0;
  function showTarget(index) {
    runs = runsOf(report.targets[index]);
    if (runs.length > 1) showHorizons(runs);
    showRun(runs[step]);
  }

  for (const id of horizons.length < 2 ? ['horizons', 'horizon-link'] : []) byId(id).remove();
  show(
    'run-controls',
    chooser('Target', report.targets.map(target => target.name), showTarget),
    chooser('Horizon', horizons, index => showRun(runs[step = index])));
  showTarget(0);
}

function showHorizons(runs) {
  // The baselines in order of their errors beside ours, over all horizons.
  const lag = name => sum(runs, run => run.rivals.find(rival => rival.name === name).rmse / run.own.rmse);
  const names = runs[0].rivals.map(rival => rival.name).sort((a, b) => lag(a) - lag(b));
  const showRival = i => show(
    'horizon-charts',
    horizonFigure('Typical error (RMSE)', runs, names[i], method => method.rmse, runs[0].error),
    horizonFigure(
      `Percent of outcomes inside the ${percent(report.level)} intervals`, runs, names[i],
      method => 100 * method.coverage, share => roundPercent(share / 100), 100 * report.level));
  show('horizon-controls', chooser('Compare with', names, showRival));
  showRival(0);
}

function showRun(run) {
  const { target, times, timeAxis, horizon, methods, rivals } = run;
  const few = times.length < FEW_PREDICTIONS
    && `With only ${counted(times.length, 'prediction')}, differences between the methods may well be chance. `
      + 'Start earlier if you can.';
  showFrame(
    `How well ${target} could have been predicted`,
    [
      report.source,
      counted(times.length, 'prediction'),
      `${timeAxis.label(times[0])} to ${timeAxis.label(times.at(-1))}`,
      report.nowcast ? 'given the other variables at the same time' : `${counted(horizon, 'step')} ahead`,
    ],
    [...report.readingWarnings, ...report.warnings, few].filter(Boolean));
  showVerdict(run);

  const showMethod = i => show('prediction-charts', predictionFigure(run, methods[i]));
  show('method-controls', chooser('Predictions of', methods.map(method => method.name), showMethod));
  showMethod(0);

  const showRival = i => show(
    'comparison-charts', figure('Typical error (RMSE)', width => errorBars(run, width)), rivals[i] && leadFigure(run, rivals[i]));
  show('scores', scoreTable(run));
  show('rival-controls', chooser('Compare with', rivals.map(rival => rival.name), showRival));
  showRival(0);
}

function showVerdict({ target, deviation, methods, own, rivals, error }) {
  const place = 1 + rivals.filter(rival => rival.rmse < own.rmse).length, [best] = rivals;
  const names = chosen => listed(chosen.map(rival => bold(rival.name)));
  const beaten = rivals.filter(
    ({ wilcoxon, dieboldMariano }) => [wilcoxon, dieboldMariano].every(p => p != null && p < SIGNIFICANT));
  const others = rivals.filter(rival => !beaten.includes(rival));
  const rank = `the ${['', 'second ', 'third '][place - 1] ?? `${place}th `}lowest`;
  show('summary', `Driftgraph’s typical error was ${error(own.rmse)}${best ? `, ${rank} of ${methods.length} methods` : ''}.`);
  show('finding-list', [
    best && ['The best baseline was ', bold(best.name),
      ` (${DESCRIPTIONS[best.name]}), with a typical error of ${error(best.rmse)}.`],
    beaten.length > 0 && ['Driftgraph’s errors were significantly smaller than those of ', names(beaten),
      ', by two tests at 5%.'],
    others.length > 0 && [
      'Driftgraph was not significantly better than ', beaten.length === 0 && others.length > 1 ? 'any baseline' : names(others),
      beaten.length === 0 ? ', if two tests at 5% must agree.' : '.'],
    `Driftgraph’s ${percent(report.level)} intervals held ${roundPercent(own.coverage)} of the outcomes.`,
    ['For scale, the standard deviation of ', bold(target), ` over the whole table is ${error(deviation)}.`],
  ].filter(Boolean).map(text => html('li', {}, html('p', {}, text))));
}

function scoreTable({ methods, own, rivals, error }) {
  const score = (heading, field, text, best) => ({
    heading,
    numeric: true,
    cell: method => (method[field] === best(...methods.map(other => other[field])) ? bold : String)(text(method[field])),
  });
  return table([
    { heading: 'Method', cell: method => method === own ? bold(method.name) : method.name },
    { heading: 'Predicts from', cell: method => DESCRIPTIONS[method.name] },
    score('RMSE', 'rmse', error, Math.min),
    score('CRPS', 'crps', error, Math.min),
    score('Log score', 'logScore', value => withDecimals(value, 2), Math.max),
    { heading: `In ${percent(report.level)} interval`, numeric: true, cell: method => roundPercent(method.coverage) },
    { heading: 'Wilcoxon', numeric: true, cell: method => probability(method.wilcoxon) },
    { heading: 'Diebold–Mariano', numeric: true, cell: method => probability(method.dieboldMariano) },
  ], [own, ...rivals]);
}
