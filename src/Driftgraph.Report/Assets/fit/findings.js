// The findings in plain sentences.

const DOUBTFUL = 0.8, NEAR_MISS = 0.2, PREVAILING = 0.9;

function showFindings(recording) {
  const { links } = recording;
  const list = html('ul', { class: 'findings' });
  const more = inBatches(list, links, 6, link =>
    html('li', {}, html('p', {}, claim(link), ' ', course(link, recording), ' ', doubts(link)),
      link.curve ? sparkline(link.curve.values, link.curve.changes, false)
        : link.drifting && sparkline(recording.times, (link.elasticity ?? link).band, true)));
  show('summary', summary(links));
  show('transforms', 'Every figure refers to the series as transformed: ',
    listed(report.transforms.map(({ variable }) => asFitted(variable))), '.');
  byId('transforms').hidden = report.transforms.length === 0;
  show('finding-list', list, more,
    html('ul', { class: 'findings' }, sideFindings(recording).map(text => html('li', {}, note(text)))));
}

function summary(links) {
  const variables = graph.variables.length;
  if (links.length === 0) {
    return variables === 1
      ? 'With one variable there are no links to find, so this report describes how it follows its own past.'
      : 'No variable was found to affect another. A weak link could have been missed.';
  }

  const drifting = links.filter(link => link.drifting).length, reversing = links.filter(link => link.reversals > 0).length;
  const some = count => links.length === 1 ? 'It' : count < links.length ? `Of these, ${count}` : count === 2 ? 'Both' : 'All';
  const change = count => count === 1 ? 'changes' : 'change';
  const bent = links.filter(link => link.bent).length;
  const bends = bent === 0 ? '' : links.length === 1 ? ', and it is bent'
    : `, ${bent < links.length ? bent : 'all'} of them bent`;
  const found = `${counted(links.length, 'link')} ${links.length === 1 ? 'was' : 'were'} found `
    + `among the ${variables} variables${bends}.`;
  const signs = reversing > 0 ? `, and ${reversing === links.length ? '' : `${reversing} `}${change(reversing)} sign` : '';
  return drifting === 0
    ? `${found} No strength was found to change over time.`
    : `${found} ${some(drifting)} ${change(drifting)} in strength over time${signs}.`;
}

/** 1 or -1 if a link is typically of that sign, and of that sign nearly whenever it is clear; else 0. */
function prevailingSign({ drifting, band, positiveRows, negativeRows, typical }) {
  if (!drifting) return clearSign(estimateAt(band, 0));
  const agreeing = typical > 0 ? positiveRows : negativeRows;
  return agreeing > PREVAILING * (positiveRows + negativeRows) ? Math.sign(typical) : 0;
}

function delayText({ lag, lastLag }) {
  if (lastLag === lag) return lag > 0 ? `after ${counted(lag, STEP)}` : `in the same ${STEP}`;
  return lag > 0 ? `after ${lag} to ${counted(lastLag, STEP)}`
    : `in the same ${STEP} and the next${lastLag > 1 ? ` ${lastLag}` : ''}`;
}

function claim(link) {
  const [cause, delay, sign] = [bold(link.cause), delayText(link), link.bent ? bentSign(link) : prevailingSign(link)];
  const mostly = link.drifting && !link.bent && link.least < 0 && link.greatest > 0 ? 'mostly ' : '';
  if (link.directionUncertain) {
    const relation = sign ? `${mostly}move ${sign > 0 ? 'together' : 'against each other'}` : 'are linked';
    return [cause, ' and ', bold(link.effect), ` ${relation} ${delay}.`];
  }

  const effect = readingOf(link.effect).kind === 'binary' ? ['the chance of a high ', bold(link.effect)] : bold(link.effect);
  const pulls = side => link.edges.some(edge => prevailingSign(edge) === side), opposed = !link.bent && pulls(1) && pulls(-1);
  return sign ? ['Higher ', cause, ` ${mostly}${sign > 0 ? 'raises' : 'lowers'} `, effect, ` ${delay}.`]
    : link.reversals ? ['Higher ', cause, ' sometimes raises and sometimes lowers ', effect, ` ${delay}.`]
    : [cause, ' affects ', effect, ` ${delay}${opposed ? ', with lags that pull in opposite directions' : ''}.`];
}

function course(link, { rows }) {
  if (link.curve) return `${curveText(link)}${link.drifting ? ' It also changes over time.' : ''}`;
  return link.drifting ? driftText(link, rows) : steadyText(link);
}

function steadyText({ band, byValues, elasticity, cause, effect }) {
  const value = withInterval(estimateAt(band, 0));
  if (!elasticity) return `The net effect is ${byValues ? `${value} at typical values` : `steady at ${value}`}.`;
  return `The net effect is steady in percent: 1% more ${cause} changes ${effect} by `
    + `${withInterval(estimateAt(elasticity.band, 0), '%')}. In their own units that is typically ${value}.`;
}

function driftText(link, rows) {
  const { least, greatest } = link.elasticity ?? link, unit = link.elasticity ? '%' : '';
  const yardstick = Math.max(-least, greatest) / 2, clear = (link.positiveRows + link.negativeRows) / rows;
  const moves = `The net effect ${link.elasticity ? `of 1% more ${link.cause} ` : ''}moves between `
    + `${rounded(least, yardstick)}${unit} and ${rounded(greatest, yardstick)}${unit}`;
  if (link.reversals > 0) {
    const last = `${link.reversals > 1 ? 'the last time ' : ''}by ${when(link.lastReversal)}`;
    return `${moves}, and changes sign ${timesOver(link.reversals)}, ${last}.`;
  }

  return `${moves}, and is ` + (clear === 0 ? 'not clear of zero at any one time.'
    : clear === 1 ? 'clear throughout.'
    : link.periods === 1 ? `clear ${periodText(link.longestPeriods[0])}.`
    : `clear ${roundPercent(clear)} of the time.`);
}

const periodText = ({ from, to }) => from === to ? `at ${when(from)}` : `from ${when(from)} to ${timeAxis.label(to)}`;

function doubts(link) {
  const text = link.directionUncertain ? 'The data cannot tell which drives which.'
    : link.probability != null && link.probability < DOUBTFUL ? `Uncertain: its probability is ${probability(link.probability)}.`
    : link.belowThreshold ? 'By the method’s threshold, it counts as constant.'
    : null;
  return text && html('span', { class: 'flag' }, text);
}

/** A band in miniature. Along time, it is `tinted` where it is clear. */
function sparkline(xs, band, tinted) {
  const [width, height] = [132, 44];
  const x = scale(padded(extent(xs), 0), [1, width - 1]);
  const y = scale(padded(extent(band.lower, band.upper, [0]), 0.1), [height, 0]);
  const marks = [...tinted ? [signMark(xs, band)] : [], bandMark(xs, band, COLOURS.ink, 0.12),
    lineMark(xs, band.mean, tinted ? COLOURS.ink : COLOURS.third, { 'stroke-width': xs.length > 8 * width ? 0.4 : 1 })];
  const line = drawing(
    width, height, stroke(0, y(0), width, y(0), COLOURS.faint), marks.map(mark => mark.draw(x, y, { top: 0, bottom: height })));
  return fill(line, { 'aria-hidden': true }, []);
}

function sideFindings({ links, edges }) {
  const reversed = other => links.some(link => link.lag === 0 && link.cause === other.effect && link.effect === other.cause);
  const nearMisses = graph.links
    .filter(other => !other.chosen && other.probability >= NEAR_MISS && !reversed(other))
    .map(other => `${other.cause} → ${other.effect} (${roundPercent(other.probability)} likely)`);
  const remembering = graph.variables.filter(name => edges.some(edge => isOwnLag(edge) && edge.cause === name));
  const having = (field, value) => graph.readings.filter(reading => reading[field] === value).map(reading => reading.variable);
  const seasonal = name => graph.seasons.filter(season => seasonName(season) === name).map(season => season.variable);
  const named = names => names.length > 2 && names.length === graph.variables.length ? 'every variable' : listed(names).join('');
  const sentences = findings =>
    findings.filter(([names]) => names.length > 0).map(([names, text]) => `${text} ${named(names)}.`).join(' ');
  return [
    sentences([...new Set(graph.seasons.map(seasonName))].map(name => [seasonal(name), `There is a ${name} in`])),
    sentences([
      [having('scale', 'log'), 'A log scale, on which changes are percentages, is used for'],
      [having('scale', 'sqrt'), 'A square-root scale is used for'],
      [having('kind', 'binary'), 'Only two values are recorded for'],
      [having('kind', 'count'), 'Counts are recorded for'],
      [having('kind', 'rating'), 'A few grades are recorded for'],
      [having('kind', 'gauge'), 'A coarse gauge records'],
      [having('kind', 'bounded'), 'Values pile up at a bound in'],
    ]),
    sentences([
      [remembering, 'A variable’s own past matters for'],
      [graph.driftingVariance, 'Calm and turbulent periods alternate in'],
      [graph.driftingLevel, 'The underlying level shifts over time in'],
      [graph.nonGaussian, 'Surprises are lopsided or otherwise not bell-shaped in'],
    ]),
    nearMisses.length > 0 && `Possible but not chosen: ${nearMisses.slice(0, 4).join('; ')}.`,
  ].filter(Boolean);
}
