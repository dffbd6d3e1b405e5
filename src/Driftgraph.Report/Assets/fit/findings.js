// The findings in plain sentences.

const SURE = 0.9, NEAR_MISS = 0.2, PREVAILING = 0.9;

/** For each ground of a direction, its name in a table and its words in a sentence. */
const BASES = {
  timeOrder: ['time order', 'which comes first'],
  drift: ['drift', 'how the strength or the noise changes over time'],
  noiseShape: ['noise shape', 'the shape of the noise'],
  curve: ['curve', 'the shape of its curve'],
  collider: ['collider', 'how the two relate to their other causes'],
  knowledge: ['knowledge', 'the knowledge that was given'],
};

const OPEN_QUESTIONS = {
  openDirection: 'The data cannot tell which drives which.',
  feedback: 'Each seems to act on the other within one time step.',
  linkOrSharedCause: 'One may drive the other, or something else both.',
};

/** The probability of what is claimed for a link. If its direction is open, the claim also holds under its reverse. */
function claimed(link) {
  const reverse = link.directionUncertain && !link.pair
    && graph.links.find(other => other.cause === link.effect && other.effect === link.cause);
  return Math.min(1, (link.probability ?? 1) + (reverse?.probability ?? 0));
}

const isDoubtful = link => claimed(link) < SURE;

function showFindings(recording) {
  const links = [...recording.links, ...barePairs(recording.links)].sort((a, b) => isDoubtful(a) - isDoubtful(b));
  const list = html('ul', { class: 'findings' });
  const more = inBatches(list, links, 6, link =>
    html('li', {}, html('p', {}, claim(link), ' ', link.band && [course(link, recording), ' '], grounds(link), doubts(link)),
      link.curve ? sparkline(link.curve.values, link.curve.changes, false)
        : link.drifting && sparkline(recording.times, (link.elasticity ?? link).band, true)));
  show('summary', [linkSummary(links.filter(link => !link.pair)), ...otherSummaries()].join(' '));
  show('transforms', 'Every figure refers to the series as transformed: ',
    listed(report.transforms.map(({ variable }) => asFitted(variable))), '.');
  byId('transforms').hidden = report.transforms.length === 0;
  show('finding-list', list, more, html('ul', { class: 'findings' },
    changeFindings(recording), sharedFindings(recording), sideFindings(recording).map(text => html('li', {}, note(text)))));
}

function linkSummary(links) {
  const variables = graph.variables.length;
  if (links.length === 0) {
    return variables === 1
      ? 'With one variable there are no links to find, so this report describes how it follows its own past.'
      : graph.associations.length > 0 ? 'No variable was found to be clearly the cause of another.'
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
  const unsure = links.filter(link => isDoubtful(link) || link.directionUncertain).length;
  const doubt = unsure > 0 ? ` ${some(unsure)} ${unsure === 1 ? 'is' : 'are'} uncertain.` : '';
  const signs = reversing > 0 ? `, and ${reversing === links.length ? '' : `${reversing} `}${change(reversing)} sign` : '';
  const changing = unsure > 0 && links.length > 1 ? counted(drifting, 'link') : some(drifting);
  return drifting > 0 ? `${found}${doubt} ${changing} ${change(drifting)} in strength over time${signs}.`
    : `${found}${doubt} No strength was found to change over time${graph.associations.length > 0 ? ' among them' : ''}.`;
}

const otherSummaries = () => [
  [graph.associations.length, 'pair', 'moves together, with no firm direction', 'move together, with no firm direction'],
  [graph.hiddenCauses.length, 'hidden cause', 'seems to be at work', 'seem to be at work'],
].filter(([count]) => count > 0).map(([count, noun, one, many]) => `${counted(count, noun)} ${count === 1 ? one : many}.`);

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

/** What a link says. One that is not sure only may do so. */
function claim(link) {
  const [cause, delay, may] = [bold(link.cause), delayText(link), isDoubtful(link) ? 'may ' : ''];
  const sign = !link.band ? 0 : link.bent ? bentSign(link) : prevailingSign(link);
  const mostly = !may && link.drifting && !link.bent && link.least < 0 && link.greatest > 0 ? 'mostly ' : '';
  if (link.directionUncertain) {
    const ways = sign ? `, ${mostly}in ${sign > 0 ? 'the same direction' : 'opposite directions'}` : '';
    return [cause, ' and ', bold(link.effect), ` ${may}move together ${delay}${ways}.`];
  }

  const effect = readingOf(link.effect).kind === 'binary' ? ['the chance of a high ', bold(link.effect)] : bold(link.effect);
  const pulls = side => link.edges.some(edge => prevailingSign(edge) === side), opposed = !link.bent && pulls(1) && pulls(-1);
  const does = verb => may ? verb : `${verb}s`;
  return sign ? ['Higher ', cause, ` ${may}${mostly}${does(sign > 0 ? 'raise' : 'lower')} `, effect, ` ${delay}.`]
    : link.reversals
      ? ['Higher ', cause, ` ${may}sometimes ${does('raise')} and sometimes ${does('lower')} `, effect, ` ${delay}.`]
    : [cause, ` ${may}${does('affect')} `, effect, ` ${delay}${opposed ? ', with lags that pull in opposite directions' : ''}.`];
}

function course(link, { rows }) {
  // A net effect would presume a direction.
  if (link.pair) return link.drifting && `How closely they do so changes over time${link.reversals ? ', as does the sign' : ''}.`;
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

/** What a direction rests on, unless the claim's delay has just said so. */
const grounds = ({ basis, lag, directionUncertain }) => !basis || directionUncertain || (basis === 'timeOrder' && lag > 0) ? null
  : `The direction rests on ${BASES[basis][1]}. `;

function doubts(link) {
  const texts = [
    link.directionUncertain && OPEN_QUESTIONS[link.pair?.kind ?? 'openDirection'],
    isDoubtful(link) && `Uncertain: its probability is ${probability(claimed(link))}.`,
    link.belowThreshold && 'By the method’s threshold, it counts as constant.',
  ].filter(Boolean);
  return texts.length > 0 && html('span', { class: 'flag' }, texts.join(' '));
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
    .filter(other => !other.chosen && other.probability >= NEAR_MISS && !reversed(other) && !pairOf(other))
    .map(other => `${other.cause} → ${other.effect} (${roundPercent(other.probability)} likely)`);
  const remembering = graph.variables.filter(name => edges.some(edge => isOwnLag(edge) && edge.cause === name));
  const having = (field, value) => graph.readings.filter(reading => reading[field] === value).map(reading => reading.variable);
  const seasonal = name => graph.seasons.filter(season => seasonName(season) === name).map(season => season.variable);
  const noisy = graph.readings.filter(reading => reading.sensorNoise > 0).sort((a, b) => b.sensorNoise - a.sensorNoise)
    .map(reading => `${roundPercent(reading.sensorNoise)} for ${reading.variable}`);
  const figures = ({ frequency, rule }) =>
    `Each ${frequency} figure is taken as the ${rule} of its period’s ${STEP}s for`;
  const coarse = text => report.aggregations.filter(entry => figures(entry) === text).map(entry => entry.variable);
  const sentences = findings =>
    findings.filter(([names]) => names.length > 0).map(([names, text]) => `${text} ${variableList(names)}.`).join(' ');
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
    sentences([...new Set(report.aggregations.map(figures))].map(text => [coarse(text), text])),
    noisy.length > 0 && `Some of the variance is an error of measurement: ${listed(noisy).join('')}.`,
    sentences([
      [remembering, 'A variable’s own past matters for'],
      [graph.driftingVariance, 'Calm and turbulent periods alternate in'],
      [graph.driftingLevel, 'The underlying level shifts over time in'],
      [graph.nonGaussian, 'Surprises are lopsided or otherwise not bell-shaped in'],
    ]),
    nearMisses.length > 0 && `Possible but not chosen: ${nearMisses.slice(0, 4).join('; ')}.`,
  ].filter(Boolean);
}
