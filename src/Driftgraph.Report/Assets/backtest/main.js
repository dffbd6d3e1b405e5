// The page of a backtest.

const DESCRIPTIONS = {
  driftgraph: 'the causal model',
  'random-walk': 'the last known value',
  ar: 'the target’s own past',
  lasso: 'sparse regression',
  'window-lasso': 'sparse regression on recent rows',
  kalman: 'drifting regression',
  'ssm-cpf': 'drifting regression and volatility',
  gp: 'Gaussian process',
};
const SIGNIFICANT = 0.05, FEW_PREDICTIONS = 30;

const methods = report.methods.map(method => ({ ...method, predictions: unpackBand(method.predictions) }));
const [own, ...baselines] = methods;
const rivals = [...baselines].sort((a, b) => a.rmse - b.rmse);
const outcomes = unpack(report.outcomes);

const dated = /^\d{4}-/.test(report.times[0]);
const times = report.times.map(text => dated ? Date.parse(text.includes('T') ? `${text}Z` : text) : +text);
const timeAxis = dated ? dateAxis(calendarFrequency(times)) : numberAxis(times.every(Number.isInteger) ? 1 : 0);

const error = value => rounded(value, own.rmse, 3);

/** The frequency by which to name times that all begin a month; undefined for any others. */
function calendarFrequency(times) {
  const dates = times.map(time => new Date(time));
  if (dates.length < 2 || dates.some(date => date % DAY || date.getUTCDate() > 1)) return undefined;
  const every = months => dates.every(date => date.getUTCMonth() % months === 0);
  return every(12) ? 'annual' : every(3) ? 'quarterly' : 'monthly';
}

function main() {
  const few = times.length < FEW_PREDICTIONS
    && `With only ${counted(times.length, 'prediction')}, differences between the methods may well be chance. `
      + 'Start earlier if you can.';
  showFrame(
    `How well ${report.target} could have been predicted`,
    [
      report.source,
      counted(times.length, 'prediction'),
      `${timeAxis.label(times[0])} to ${timeAxis.label(times.at(-1))}`,
      report.nowcast ? 'given the other variables at the same time' : `${counted(report.horizon, 'step')} ahead`,
    ],
    [...report.readingWarnings, ...report.warnings, few].filter(Boolean));
  showVerdict();

  const showMethod = i => show('prediction-charts', predictionFigure(methods[i]));
  show('method-controls', chooser('Predictions of', methods.map(method => method.name), showMethod));
  showMethod(0);

  const showRival = i => show('comparison-charts', figure('Typical error (RMSE)', errorBars), rivals[i] && leadFigure(rivals[i]));
  show('scores', scoreTable());
  show('rival-controls', chooser('Compare with', rivals.map(rival => rival.name), showRival));
  showRival(0);
}

function showVerdict() {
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
    ['For scale, the standard deviation of ', bold(report.target), ` over the whole table is ${error(report.targetDeviation)}.`],
  ].filter(Boolean).map(text => html('li', {}, html('p', {}, text))));
}

function scoreTable() {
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
