// The findings in plain sentences.

const DOUBTFUL = 0.8, NEAR_MISS = 0.2, PREVAILING = 0.9;

function showFindings(recording) {
  const links = recording.links.filter(link => !isOwnLag(link));
  const list = html('ul', { class: 'findings' });
  const more = inBatches(list, links, 6, link =>
    html('li', {}, html('p', {}, claim(link), ' ', course(link, recording), ' ', doubts(link)),
      link.drifting && sparkline(link, recording)));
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
  const found = `${counted(links.length, 'link')} ${links.length === 1 ? 'was' : 'were'} found among the ${variables} variables.`;
  const signs = reversing > 0 ? `, and ${reversing === links.length ? '' : `${reversing} `}${change(reversing)} sign` : '';
  return drifting === 0
    ? `${found} No strength was found to change over time.`
    : `${found} ${some(drifting)} ${change(drifting)} in strength over time${signs}.`;
}

/** 1 or -1 if a link is typically of that sign, and of that sign nearly whenever it is clear; else 0. */
function prevailingSign({ positiveRows, negativeRows, typical }) {
  const agreeing = typical > 0 ? positiveRows : negativeRows;
  return agreeing > PREVAILING * (positiveRows + negativeRows) ? Math.sign(typical) : 0;
}

function claim(link) {
  const [cause, effect, sign] = [bold(link.cause), bold(link.effect), prevailingSign(link)];
  const delay = link.lag > 0 ? `${counted(link.lag, STEP)} later` : `in the same ${STEP}`;
  const mostly = link.least < 0 && link.greatest > 0 ? 'mostly ' : '';
  if (link.directionUncertain) {
    const relation = sign ? `${mostly}move ${sign > 0 ? 'together' : 'against each other'}` : 'are linked';
    return [cause, ' and ', effect, ` ${relation} ${delay}.`];
  }

  return sign
    ? ['Higher ', cause, ` ${mostly}${sign > 0 ? 'raises' : 'lowers'} `, effect, ` ${delay}.`]
    : link.reversals ? ['Higher ', cause, ' sometimes raises and sometimes lowers ', effect, ` ${delay}.`]
    : [cause, ' affects ', effect, ` ${delay}.`];
}

function course(link, { rows }) {
  if (!link.drifting) return `The strength is steady at ${withInterval(estimateAt(link.band, 0))}.`;
  const yardstick = Math.max(-link.least, link.greatest) / 2, clear = (link.positiveRows + link.negativeRows) / rows;
  const moves = `The strength moves between ${rounded(link.least, yardstick)} and ${rounded(link.greatest, yardstick)}`;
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

function sparkline({ band }, { times }) {
  const [width, height] = [132, 44];
  const x = scale(padded(extent(times), 0), [1, width - 1]);
  const y = scale(padded(extent(band.lower, band.upper, [0]), 0.1), [height, 0]);
  const marks = [signMark(times, band), bandMark(times, band, COLOURS.ink, 0.12),
    lineMark(times, band.mean, COLOURS.ink, { 'stroke-width': times.length > 8 * width ? 0.4 : 1 })];
  const line = drawing(
    width, height, stroke(0, y(0), width, y(0), COLOURS.faint), marks.map(mark => mark.draw(x, y, { top: 0, bottom: height })));
  return fill(line, { 'aria-hidden': true }, []);
}

function sideFindings({ links }) {
  const reversed = other =>
    other.lag === 0 && links.some(link => !link.lag && link.cause === other.effect && link.effect === other.cause);
  const nearMisses = graph.otherEdges
    .filter(other => other.probability >= NEAR_MISS && !isOwnLag(other) && !reversed(other))
    .sort((a, b) => b.probability - a.probability)
    .map(other => `${edgeName({ ...other, directionUncertain: false })} (${roundPercent(other.probability)} likely)`);
  const remembering = graph.variables.filter(name => links.some(link => isOwnLag(link) && link.cause === name));
  const named = names => names.length > 2 && names.length === graph.variables.length ? 'every variable' : listed(names).join('');
  const sentences = [
    [remembering, 'A variable’s own past matters for'],
    [graph.driftingVariance, 'Calm and turbulent periods alternate in'],
    [graph.driftingLevel, 'The underlying level shifts over time in'],
    [graph.nonGaussian, 'Surprises are lopsided or otherwise not bell-shaped in'],
  ].filter(([names]) => names.length > 0).map(([names, text]) => `${text} ${named(names)}.`);
  const possible = nearMisses.length > 0 && `Possible but not chosen: ${nearMisses.slice(0, 4).join('; ')}.`;
  return [sentences.join(' '), possible].filter(Boolean);
}
