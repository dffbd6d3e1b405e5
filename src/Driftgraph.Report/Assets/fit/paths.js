// Strengths and volatilities through time.

const MOST_PERIOD_ROWS = 40;

function pathChart(width, times, band, marks, options) {
  const text = i => `${when(times[i])}: ${withInterval(estimateAt(band, i))}`;
  return chart(width, { marks, axis: timeAxis, zero: true, readout: { xs: times, text }, ...options });
}

function strengthChart(width, { band, cause, effect }, times, height) {
  const marks = [signMark(times, band), bandMark(times, band, COLOURS.ink, 0.13), lineMark(times, band.mean, COLOURS.ink)];
  return pathChart(width, times, band, marks, { height, yTitle: `${shortened(effect, 18)} per unit of ${shortened(cause, 18)}` });
}

function periodsText({ drifting, periods, longestPeriods, reversals }) {
  if (!drifting) return 'The strength is steady.';
  if (periods === 0) return 'The band includes zero throughout.';
  const sentences = [[1, 'positive'], [-1, 'negative']].flatMap(([sign, word]) => {
    const own = longestPeriods.filter(period => period.sign === sign);
    return own.length ? [`Clearly ${word} ${listed(own.map(periodText)).join('')}.`] : [];
  });
  const others = periods - longestPeriods.length;
  if (others > 0) sentences.push(`There ${others === 1 ? 'is' : 'are'} ${counted(others, 'other clear period')}, none longer.`);
  if (reversals > 0) sentences.push(`The sign changes ${timesOver(reversals)}.`);
  return sentences.join(' ');
}

function showStrengths(recording) {
  const { links, rows, times } = recording, drifting = links.filter(link => link.drifting);
  const pathFigure = link => figure(edgeName(link), width => strengthChart(width, link, times), note(periodsText(link)));
  show(
    'strength-paths',
    drifting.length > 0 ? gallery(drifting, pathFigure)
      : html('p', {}, links.length > 0 ? 'Every strength is steady, so there are no paths to draw.' : 'There are no links.'),
    times.length < rows && note(`To stay quick, the page draws ${whole(times.length)} evenly spaced rows of the ${whole(rows)}. `
      + 'Its sentences and tables use them all, and coefficients.csv holds them all.'));
  byId('strength-guide').hidden = drifting.length === 0;
  show('periods', drifting.length > 1 && figure(
    'When each changing link is clear',
    width => periodChart(width, drifting.slice(0, MOST_PERIOD_ROWS), times),
    drifting.length > MOST_PERIOD_ROWS && note(`These are the strongest ${MOST_PERIOD_ROWS} of ${drifting.length}.`)));
  show('link-table', links.length > 0 && [
    html('h3', {}, 'All links'),
    linkTable(recording),
    note(`The range is that of the best estimate over time or, in brackets, a steady link’s ${percent(report.level)} interval.`),
  ]);
}

/** A track for each link. Positive periods hug its top and negative ones its bottom, so that the sign survives a grey print. */
function periodChart(width, links, times) {
  const names = links.map(link => shortened(edgeName(link), width < 500 ? 22 : 44)), row = links.length > 12 ? 19 : 28;
  const left = 10 + Math.max(...names.map(name => textWidth(name, 12)));
  const frame = { left, right: width - 8, bottom: row * links.length + 2 };
  const domain = padded(extent(times), 0), x = scale(domain, [left, frame.right]), half = row / 2 - 3;
  const block = ({ sign, from, to }) => box(from, sign > 0 ? -half : -0.4 * half, to - from, 1.4 * half, signColour(sign));
  const keys = legend([[areaSample(COLOURS.positive), 'positive'], [areaSample(COLOURS.negative), 'negative']], width - left);
  return drawing(
    width, frame.bottom + 24 + keys.height,
    links.map((link, i) => moved(
      0, row * (i + 0.5),
      words(left - 8, 0, names[i], 'end', { fill: COLOURS.ink, 'font-size': 12 }),
      box(left, -half, frame.right - left, 2 * half, COLOURS.grid, { 'fill-opacity': 0.7 }),
      signStretches(times, link.band, x).map(block))),
    horizontalAxis(timeAxis, domain, x, frame),
    moved(left, frame.bottom + 24, keys.element));
}

function linkTable({ links, rows }) {
  const near = (link, value) => rounded(value, Math.max(-link.least, link.greatest), 3);
  const between = (link, from, to) => `${near(link, from)} to ${near(link, to)}`;
  const span = link => link.drifting ? between(link, link.least, link.greatest)
    : `(${between(link, link.band.lower[0], link.band.upper[0])})`;
  const nature = link => (link.reversals ? 'changes sign' : link.drifting ? 'changes' : 'steady')
    + (link.directionUncertain ? ', direction undetermined' : '');
  return table([
    { heading: 'Cause', cell: link => link.cause },
    { heading: 'Effect', cell: link => link.effect },
    { heading: 'Lag', numeric: true, cell: link => `${link.lag}` },
    ...graph.probabilities === 'none'
      ? []
      : [{ heading: 'Probability', numeric: true, cell: link => probability(link.probability) }],
    { heading: 'Typical', numeric: true, cell: link => near(link, link.typical) },
    { heading: 'Range', numeric: true, cell: span },
    { heading: 'Time clear', numeric: true, cell: link => roundPercent((link.positiveRows + link.negativeRows) / rows) },
    { heading: 'Strength', cell: nature },
  ], links);
}

function showVolatility({ noises, times }) {
  const drifting = noises.filter(noise => noise.drifting).sort((a, b) => b.greatest / b.least - a.greatest / a.least);
  const steady = noises.filter(noise => !noise.drifting).map(noise => `${noise.variable} (${rounded(noise.typical)})`);
  const marks = band => [bandMark(times, band, COLOURS.third, 0.2), lineMark(times, band.mean, COLOURS.third)];
  const pathFigure = ({ variable, band, least, greatest }) => figure(
    `Volatility of ${asFitted(variable)}`,
    width => pathChart(width, times, band, marks(band), { yTitle: 'standard deviation' }),
    note(`Between ${rounded(least)} and ${rounded(greatest)}, and highest around `
      + `${when(times[band.mean.indexOf(extent(band.mean)[1])])}.`));
  show(
    'volatility-paths',
    gallery(drifting, pathFigure),
    steady.length > 0 && html('p', { class: 'guide after' }, 'Volatility is steady in ', listed(steady, 50), '.'));
}
