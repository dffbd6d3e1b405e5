// The figures of a backtest.

function predictionFigure({ target, times, timeAxis, outcomes, error }, { name, predictions }) {
  const missed = range(times.length).filter(i => outcomes[i] < predictions.lower[i] || outcomes[i] > predictions.upper[i]);
  const text = i =>
    `${timeAxis.label(times[i])}: was ${error(outcomes[i])}, predicted ${withInterval(estimateAt(predictions, i))}`;
  const dot = (colour, r) => svg('circle', { cx: 16, r, fill: colour }), size = times.length > 400 ? 2 : 4.5;
  return figure(`${target}, as predicted by ${name}`, width => chart(width, {
    axis: timeAxis,
    height: 320,
    xPadding: 0.01,
    marks: [
      bandMark(times, predictions, COLOURS.positive),
      lineMark(times, predictions.mean, COLOURS.positive),
      dotMark(missed.map(i => times[i]), missed.map(i => outcomes[i]), COLOURS.negative, 2.2 * size),
      dotMark(times, outcomes, COLOURS.ink, size),
    ],
    key: [
      [lineSample(COLOURS.positive), 'prediction'],
      [areaSample(COLOURS.positive, 0.16), `${percent(report.level)} interval`],
      [dot(COLOURS.ink, 2.25), 'outcome'],
      [[dot(COLOURS.negative, 5), dot(COLOURS.ink, 2.25)], 'outside the interval'],
    ],
    readout: { xs: times, text },
  }));
}

function errorBars({ methods, own, error }, width) {
  const sorted = [...methods].sort((a, b) => a.rmse - b.rmse), row = 28, left = 104;
  const style = { fill: COLOURS.ink, 'font-size': 12 };
  const x = scale([0, sorted.at(-1).rmse || 1], [left, width - 12 - textWidth(error(sorted.at(-1).rmse), 12)]);
  return drawing(width, row * sorted.length + 8, sorted.map((method, i) => moved(
    0, row * (i + 0.5) + 8,
    words(left - 8, 0, method.name, 'end', { ...style, 'font-weight': method === own ? 700 : 400 }),
    box(left, -9, x(method.rmse) - left, 18, method === own ? COLOURS.positive : COLOURS.faint, { rx: 2 }),
    words(x(method.rmse) + 6, 0, error(method.rmse), 'start', style))));
}

/** The running sum of the rival's squared errors less ours, which shows whether a lead is steady or due to a few dates. */
function leadFigure({ times, timeAxis, outcomes, own }, rival) {
  const squared = (method, i) => (outcomes[i] - method.predictions.mean[i]) ** 2;
  let total = 0;
  const lead = times.map((_, i) => total += squared(rival, i) - squared(own, i));
  return figure(`Driftgraph’s lead over ${rival.name}`, width => chart(width, {
    axis: timeAxis,
    height: 210,
    zero: true,
    yTitle: 'squared error saved so far',
    marks: [lineMark(times, lead, COLOURS.positive)],
    readout: { xs: times, text: i => `${timeAxis.label(times[i])}: ${rounded(lead[i], lead[i], 3)}` },
  }), note(`The line climbs while Driftgraph predicts better, and falls while ${rival.name} does.`));
}

/** One score of every method against the horizon. Driftgraph and one rival stand out, and `aim` is marked if there is one. */
function horizonFigure(title, runs, rival, score, text, aim) {
  const xs = runs.map(run => run.horizon), names = runs[0].methods.map(method => method.name);
  const scores = name => runs.map(run => score(run.methods.find(method => method.name === name)));
  const shown = [[rival, COLOURS.negative], [names[0], COLOURS.positive]].filter(([name]) => name);
  const others = names.filter(name => !shown.some(([chosen]) => chosen === name)), dashed = { 'stroke-dasharray': '4 4' };
  return figure(title, width => chart(width, {
    axis: numberAxis(1),
    height: 260,
    xPadding: 0.03,
    xTitle: 'steps ahead',
    marks: [
      ...others.map(name => lineMark(xs, scores(name), COLOURS.faint, { 'stroke-width': 1 })),
      ...aim ? [lineMark(xs, [aim], COLOURS.ink, { ...dashed, 'stroke-width': 1 })] : [],
      ...shown.flatMap(([name, colour]) => [lineMark(xs, scores(name), colour), dotMark(xs, scores(name), colour)]),
    ],
    key: [
      ...shown.map(([name, colour]) => [lineSample(colour), name]).reverse(),
      others.length > 0 && [lineSample(COLOURS.faint), 'other baselines'],
    ].filter(Boolean),
    readout: {
      xs,
      text: i => `${counted(xs[i], 'step')}: ${shown.map(([name]) => `${name} ${text(scores(name)[i])}`).reverse().join(', ')}`,
    },
  }), aim && note(`The dashed line is the ${text(aim)} that they should hold.`));
}
