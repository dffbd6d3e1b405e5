// Strengths and volatilities through time.

const MOST_PERIOD_ROWS = 40;

function pathChart(width, times, band, marks, { unit, events, ...options }) {
  const text = i => `${when(times[i])}: ${withInterval(estimateAt(band, i), unit)}`;
  return chart(width, withEvents(events, times, { marks, axis: timeAxis, zero: true, readout: { xs: times, text }, ...options }));
}

/** A link's path, in percent if it has an elasticity. `part` picks the times to draw out of any array over them. */
function strengthChart(width, link, allTimes, height, part = values => values) {
  const { mean, lower, upper } = (link.elasticity ?? link).band;
  const [cause, effect] = [link.cause, link.effect].map(name => shortened(name, 18));
  const times = part(allTimes), band = { mean: part(mean), lower: part(lower), upper: part(upper) };
  const marks = [signMark(times, band), bandMark(times, band, COLOURS.ink, 0.13), lineMark(times, band.mean, COLOURS.ink)];
  const yTitle = link.elasticity ? `% of ${effect} per 1% of ${cause}` : `${effect} per unit of ${cause}`;
  return pathChart(width, times, band, marks, { height, yTitle, unit: link.elasticity && '%', events: link.events });
}

function periodsText({ drifting, byValues, elasticity, periods, longestPeriods, reversals }) {
  const local = byValues && !elasticity;
  if (!drifting) {
    return local ? 'The strength depends on the values and not on time. This is its typical size.'
      : `The strength is steady${elasticity ? ', in percent of the effect for 1% of the cause' : ''}.`;
  }

  if (periods === 0) return 'The band includes zero throughout.';
  const sentences = [[1, 'positive'], [-1, 'negative']].flatMap(([sign, word]) => {
    const own = longestPeriods.filter(period => period.sign === sign);
    return own.length ? [`Clearly ${word} ${listed(own.map(periodText)).join('')}.`] : [];
  });
  const others = periods - longestPeriods.length;
  if (others > 0) sentences.push(`There ${others === 1 ? 'is' : 'are'} ${counted(others, 'other clear period')}, none longer.`);
  if (reversals > 0) sentences.push(`The sign changes ${timesOver(reversals)}.`);
  if (local) sentences.push('This is the slope at each time’s values, so it moves with them too.');
  return sentences.join(' ');
}

function showStrengths(recording) {
  const { links, rows, times, noun } = recording, drifting = links.filter(link => link.drifting);
  const pathFigure = link => figure(edgeName(link), width => strengthChart(width, link, times), note(periodsText(link)));
  show(
    'strength-paths',
    drifting.length > 0 ? gallery(drifting, pathFigure)
      : html('p', {}, links.length > 0 ? 'No strength changes over time, so there are no paths to draw.' : 'There are no links.'),
    times.length < rows && note(`To stay quick, the page draws ${whole(times.length)} evenly spaced rows of the ${whole(rows)}. `
      + 'Its sentences and tables use them all, and coefficients.csv holds them all.'));
  byId('strength-guide').hidden = drifting.length === 0;
  show('periods', drifting.length > 1 && figure(
    `When each changing ${noun} is clear`,
    width => periodChart(width, drifting.slice(0, MOST_PERIOD_ROWS), times),
    drifting.length > MOST_PERIOD_ROWS && note(`These are the strongest ${MOST_PERIOD_ROWS} of ${drifting.length}.`)));
  const directed = links.filter(link => !link.pair);
  show('link-table', directed.length > 0 && [
    html('h3', {}, `All ${noun}s`),
    linkTable({ ...recording, links: directed }),
    note('The range is that of the best estimate over all rows or, in brackets, '
      + `a steady ${noun}’s ${percent(report.level)} interval.`,
      links.some(link => link.byValues) && ' Under a scale, a bend or a bound, it is that of the slope at each row’s values.'),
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

function linkTable({ links, rows, noun }) {
  const near = (link, value) => rounded(value, link.size * link.band.unit, 3);
  const between = (link, from, to) => `${near(link, from)} to ${near(link, to)}`;
  const span = link => link.drifting || link.byValues ? between(link, link.least, link.greatest)
    : `(${between(link, link.band.lower[0], link.band.upper[0])})`;
  const steady = link => link.elasticity ? 'steady in percent' : link.byValues ? 'depends on the values' : 'steady';
  const nature = link => [
    link.reversals ? 'changes sign' : link.drifting ? 'changes' : !link.bent && steady(link),
    link.bent && 'bent',
  ].filter(Boolean).join(', ');
  const direction = link => link.directionUncertain ? 'undetermined' : link.basis ? `by ${BASES[link.basis][0]}` : '';
  return table([
    { heading: 'Cause', cell: link => link.cause },
    { heading: 'Effect', cell: link => link.effect },
    { heading: noun === 'link' ? 'Delay' : 'Lag', numeric: true, cell: lagRange },
    ...graph.probabilities === 'none'
      ? []
      : [{ heading: 'Probability', numeric: true, cell: link => probability(link.probability) }],
    { heading: noun === 'link' ? 'Net effect' : 'Typical', numeric: true, cell: link => near(link, link.typical) },
    { heading: 'Range', numeric: true, cell: span },
    { heading: 'Rows clear', numeric: true, cell: link => roundPercent((link.positiveRows + link.negativeRows) / rows) },
    { heading: 'Nature', cell: nature },
    ...links.some(direction) ? [{ heading: 'Direction', cell: direction }] : [],
  ], links);
}

function showPairs() {
  show('pair-table', graph.associations.length > 0 && [
    html('h3', {}, 'Pairs that move together'),
    table([
      { heading: 'Pair', cell: pair => `${pair.first} and ${pair.second}` },
      { heading: 'Probability', numeric: true, cell: pair => probability(pair.probability) },
      { heading: 'Why there is no arrow', cell: pair => OPEN_QUESTIONS[pair.kind] },
    ], [...graph.associations].sort((a, b) => b.probability - a.probability)),
  ]);
}

function showVolatility({ noises, times, events }) {
  const drifting = noises.filter(noise => noise.drifting).sort((a, b) => b.greatest / b.least - a.greatest / a.least);
  const scaled = variable => readingOf(variable).scale !== 'linear';
  const steady = noises.filter(noise => !noise.drifting && readingOf(noise.variable).kind !== 'binary')
    .map(({ variable, typical }) => `${variable} (${scaled(variable) ? 'typically ' : ''}${rounded(typical)})`);
  const marks = band => [bandMark(times, band, COLOURS.third, 0.2), lineMark(times, band.mean, COLOURS.third)];
  const pathFigure = ({ variable, band, least, greatest }) => figure(
    `Volatility of ${asFitted(variable)}`,
    width => pathChart(width, times, band, marks(band), { yTitle: 'standard deviation', events: eventsIn(events, variable) }),
    note(`Between ${rounded(least)} and ${rounded(greatest)}, and highest around `
      + `${when(times[band.mean.indexOf(extent(band.mean)[1])])}.`,
      scaled(variable) && ' On its scale, surprises also grow with its value.'));
  show(
    'volatility-paths',
    gallery(drifting, pathFigure),
    steady.length > 0 && html('p', { class: 'guide after' }, 'Volatility is steady in ', listed(steady, 50), '.'));
}
