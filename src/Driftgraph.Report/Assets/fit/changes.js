// The dates at which a strength, a level or a volatility clearly changed. They come largest first.

const MOST_CHANGES_IN_FINDINGS = 3;

const sideOf = (change, side) => rounded(change[side], change.after - change.before, 3);

function changeText(change) {
  const { subject, abrupt, before, after, time, from, to } = change;
  const [start, end] = [from, to].map(timeAxis.label), date = bold(when(time));
  const dates = abrupt ? ['at ', date, from !== to && ` (${start} to ${end})`] : [`between ${start} and ${end}, most steeply around `, date];
  return ['The ', bold(subject), ` ${after > before ? 'rose' : 'fell'} ${abrupt ? 'abruptly' : 'gradually'}`,
    ` from ${sideOf(change, 'before')} to ${sideOf(change, 'after')} `, dates, '. '];
}

/** An item of the findings for the largest change of each of a few things. */
function changeFindings({ changes, changeCount }) {
  const largest = changes.filter((change, i) => changes.findIndex(other => other.subject === change.subject) === i)
    .slice(0, MOST_CHANGES_IN_FINDINGS);
  return largest.length > 0 && html('li', {}, html('p', {}, largest.map(changeText),
    changeCount > largest.length && html('a', { href: '#changes' }, `See all ${whole(changeCount)} changes.`)));
}

function showChanges({ changes, changeCount }) {
  showIf('changes', changes.length > 0);
  show('change-table', table([
    { heading: 'Change in', cell: change => change.subject },
    { heading: 'At', cell: change => timeAxis.label(change.time) },
    { heading: 'Before', numeric: true, cell: change => sideOf(change, 'before') },
    { heading: 'After', numeric: true, cell: change => sideOf(change, 'after') },
    { heading: 'Nature', cell: change => change.abrupt ? 'abrupt' : 'gradual' },
    { heading: 'Within', cell: ({ from, to }) => from === to ? '' : `${timeAxis.label(from)} to ${timeAxis.label(to)}` },
  ], changes), changeCount > changes.length && note(`These are the largest of ${whole(changeCount)}. changes.csv has them all.`));
}
