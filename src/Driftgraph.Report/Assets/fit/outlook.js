// Forecast fans and impulse responses.

function showForecasts() {
  const { refusal, warnings, horizon, variables } = report.forecast;
  if (refusal) return show('forecast-guide', refusal);
  const pastTimes = unpack(report.forecast.pastTimes), { events } = report.recordings.at(-1);
  show('forecast-guide', `The ${counted(horizon, STEP)} after the end${ofLastRecording() || ' of the data'}. `
    + 'The fans allow for new surprises, and for strengths and volatilities that go on moving.');

  const fanFigure = (name, i) => {
    const { past, outer, inner } = variables[i], band = unpackBand(outer), times = unpack(variables[i].times);
    const coarse = report.aggregations.find(entry => entry.variable === name);
    return figure(
      `Forecast of ${asFitted(name)}`,
      width => fanChart(width, pastTimes, unpack(past), times, band, unpackBand(inner), eventsIn(events, name)),
      note(`${coarse ? `The ${coarse.frequency} figure that covers` : 'Next, at'} ${when(times[0])}: `
        + `${withInterval(estimateAt(band, 0))}.`));
  };
  show(
    'fans',
    warnings.map(warning => html('p', {}, html('span', { class: 'flag' }, warning))),
    gallery(graph.variables, name => fanFigure(name, graph.variables.indexOf(name))));
}

function fanChart(width, pastTimes, past, times, outer, inner, events) {
  // The fan opens from the last value, if that was observed.
  const start = Number.isFinite(past.at(-1)) ? [past.at(-1)] : [], xs = [...start.map(() => pastTimes.at(-1)), ...times];
  const opened = band => ({ lower: [...start, ...band.lower], upper: [...start, ...band.upper] });
  const all = [...pastTimes, ...times];
  const text = i => `${when(all[i])}: ` + (i >= past.length ? withInterval(estimateAt(outer, i - past.length))
    : Number.isFinite(past[i]) ? rounded(past[i], outer.unit, 3) : 'missing');
  // A value between two gaps, as a quarter's is among months, has no line to lie on.
  const lone = range(past.length).filter(i => [-1, 0, 1].every(step => Number.isFinite(past[i + step]) === (step === 0)));
  return chart(width, withEvents(events, all, {
    axis: timeAxis,
    marks: [
      bandMark(xs, opened(outer), COLOURS.positive, 0.16),
      bandMark(xs, opened(inner), COLOURS.positive, 0.24),
      lineMark(xs, [...start, ...outer.mean], COLOURS.positive),
      lineMark(pastTimes, past, COLOURS.ink, { 'stroke-width': 1.4 }),
      dotMark(lone.map(i => pastTimes[i]), lone.map(i => past[i]), COLOURS.ink, 4),
    ],
    key: [
      past.length > 0 && [lineSample(COLOURS.ink), 'observed'],
      [lineSample(COLOURS.positive), 'mean'],
      report.level > 0.5 && [areaSample(COLOURS.positive, 0.36), '50%'],
      [areaSample(COLOURS.positive, 0.16), percent(report.level)],
    ].filter(Boolean),
    readout: { xs: all, text },
  }));
}

function showResponses() {
  const { refusal, shocks } = report.responses;
  if (refusal) return show('response-guide', refusal);
  const end = when(unpack(report.recordings.at(-1).times).at(-1));
  const open = graph.links.filter(link => link.directionUncertain).map(link => `${link.cause} → ${link.effect}`);
  show('response-guide', 'What follows, along all paths, when one variable gets a single push of one unit. '
    + `Strengths are held as they stand at ${end}${ofLastRecording()}; bands are ${percent(report.level)}.`
    + (report.recordings.at(-1).strengths.some(path => path.byValues)
      ? ' Under a scale, a bend or a bound they are the slopes at that time’s values, and suit only a small push.' : ''),
    open.length > 0 && [' ', html('span', { class: 'flag' },
      `These curves assume ${listed(open, 3).join('')}, though the data leave that direction open.`)]);

  function showShock(index) {
    const { cause, reached } = shocks[index];
    const responses = shocks[index].responses.map(({ effect, steps }) => ({ effect, band: unpackBand(steps) }));
    const lasts = responses.some(({ band }) => band.mean.some((value, step) => step > 0 && value !== 0));
    const pathFigure = ({ effect, band }) => figure(`Response of ${asFitted(effect)}`,
      width => responseChart(width, cause, band));
    show(
      'response-paths',
      lasts ? gallery(responses, pathFigure) : immediateResponses(cause, responses.filter(({ effect }) => effect !== cause)),
      reached > responses.length && note(`These are the largest of ${reached} responses.`),
      reached === 1 && graph.variables.length > 1
        && note(`A shock to ${cause} reaches no other variable within ${counted(responses[0].band.mean.length - 1, STEP)}.`));
  }

  const widest = shocks.reduce((best, shock, i) => shock.reached > shocks[best].reached ? i : best, 0);
  show('response-controls', chooser('Shock to', shocks.map(shock => shock.cause), showShock, widest));
  showShock(widest);
}

/** With no lagged link to carry it on, a shock is over within its own step, and there are no curves to draw. */
const immediateResponses = (cause, responses) => [
  responses.length > 0 && table([
    { heading: 'Variable', cell: ({ effect }) => effect },
    { heading: `Response in the same ${STEP}`, cell: ({ band }) => withInterval(estimateAt(band, 0)) },
  ], responses),
  note(`No lagged link carries a shock to ${cause} into later ${STEP}s.`),
];

function responseChart(width, cause, band) {
  const xs = range(band.mean.length), colour = COLOURS.positive, dot = Math.min(5, 100 / xs.length);
  return chart(width, {
    axis: numberAxis(1),
    zero: true,
    xTitle: `${STEP}s after a unit shock to ${shortened(cause, 20)}`,
    marks: [bandMark(xs, band, colour), lineMark(xs, band.mean, colour), dotMark(xs, band.mean, colour, dot)],
    readout: { xs, text: i => `After ${counted(i, STEP)}: ${withInterval(estimateAt(band, i))}` },
  });
}
