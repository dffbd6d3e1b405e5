// The fitted model in the shapes that the sections use.

const graph = report.graph;

const timeAxis = report.dated ? dateAxis(report.frequency) : numberAxis(report.frequency === 'none' ? 1 : 0);

/** A time within a sentence. */
const when = time => (report.dated ? '' : report.frequency === 'none' ? 'row ' : 'time ') + timeAxis.label(time);

/** What the distance from one row to the next is called. */
const STEP = {
  annual: 'year', quarterly: 'quarter', monthly: 'month', weekly: 'week', daily: 'day', 'business-daily': 'business day',
  hourly: 'hour', none: 'row',
}[report.frequency] ?? 'step';

const isOwnLag = edge => edge.cause === edge.effect;

/** The lags of a link or an edge, as in "0" or "12–23". */
const lagRange = ({ lag, lastLag }) => lastLag > lag ? `${lag}–${lastLag}` : `${lag}`;

/** The same with its noun, or nothing if all happens within one row. */
const lagText = link => link.lastLag > link.lag ? `lags ${lagRange(link)}` : link.lag > 0 ? `lag ${link.lag}` : '';

const edgeName = link =>
  [`${link.cause} ${link.directionUncertain ? '–' : '→'} ${link.effect}`, lagText(link)].filter(Boolean).join(', ');

/** The association between two variables, in either order; undefined if they have none. */
const pairOf = ({ cause, effect }) => graph.associations.find(({ first, second }) =>
  (first === cause && second === effect) || (first === effect && second === cause));

const isHidden = name => graph.hiddenCauses.some(cause => cause.name === name);

const variableList = names =>
  names.length > 2 && names.length === graph.variables.length ? 'every variable' : listed(names).join('');

const eventsIn = (events, variable) => events.filter(event => event.variables.includes(variable));

const readingOf = variable => graph.readings.find(reading => reading.variable === variable);

/** A variable's name, with its transform if it has one. */
function asFitted(variable) {
  const transform = report.transforms.find(transform => transform.variable === variable);
  return transform ? `${variable} (${transform.name})` : variable;
}

/** Words that tie a statement to the last recording, if there are several. */
const ofLastRecording = () => report.recordings.length > 1 ? ` of the last recording, ${report.recordings.at(-1).name}` : '';

/** A link or an edge with its path. A bent one's slope changes sign with its cause's value, which is no reversal in time. */
function withPath(estimate, path) {
  const band = unpackBand(path.band), drifting = band.mean.length > 1;
  const reversals = drifting && !estimate.bent ? path.reversals : 0;
  return { ...estimate, ...path, band, drifting, reversals, belowThreshold: drifting && !estimate.drifting };
}

/** A chosen link in the shape of an edge, with its `edges` and, where it has them, its `curve` and its `elasticity`. */
function openLink(link, { net, elasticity, curve }, allEdges) {
  const edges = allEdges.filter(edge => edge.cause === link.cause && edge.effect === link.effect);
  return {
    ...net ? withPath(link, net) : { ...edges[0], probability: link.probability, directionUncertain: link.directionUncertain },
    basis: link.basis,
    lag: link.lags[0],
    edges,
    elasticity: elasticity && { ...elasticity, band: unpackBand(elasticity.band) },
    curve: curve && openCurve(curve),
  };
}

/** A link or an edge of uncertain direction stands for its `pair`, if there is one, and takes that pair's probability. */
function asPair(link, uncertain) {
  const pair = uncertain && pairOf(link);
  return pair ? { ...link, pair, probability: pair.probability, directionUncertain: true } : link;
}

/** The pairs that none of these links stands for, in the shape of links without a path. */
const barePairs = links => graph.associations.filter(pair => !links.some(link => link.pair === pair))
  .map(pair => asPair({ cause: pair.first, effect: pair.second, lag: 0, lastLag: 0 }, true))
  .sort((a, b) => b.probability - a.probability);

/** A recording with its paths unpacked. Links and edges come weightiest first, and own lags last. */
function openRecording(index) {
  const { name, rows, times, strengths, links, noises, seasons, hidden, events, changes, changeCount } = report.recordings[index];
  const chosen = graph.links.filter(link => link.chosen), edges = graph.edges.map((edge, i) => withPath(edge, strengths[i]));
  const isUncertain = edge => edge.directionUncertain
    || chosen.some(link => link.directionUncertain && link.cause === edge.cause && link.effect === edge.effect);
  // Sizes are in standard deviations, and so comparable between links.
  const weight = link => link.size * (link.probability ?? 1);
  const ranked = items => items.map(link => ({ ...link, events: eventsIn(events, link.effect) }))
    .sort((a, b) => isOwnLag(a) - isOwnLag(b) || weight(b) - weight(a));
  return {
    name,
    rows,
    events,
    changes,
    changeCount,
    times: unpack(times),
    links: ranked(chosen.map((link, i) => asPair(openLink(link, links[i], edges), link.directionUncertain))),
    edges: ranked(edges.map(edge => asPair(edge, isUncertain(edge)))),
    hidden: graph.hiddenCauses.map(({ name, effects }, i) => ({
      name,
      band: unpackBand(hidden[i].band),
      links: ranked(effects.map((effect, k) => withPath({ cause: name, effect }, hidden[i].links[k]))),
    })),
    noises: graph.variables.map((variable, i) => ({
      ...noises[i], variable, band: unpackBand(noises[i].band), drifting: graph.driftingVariance.includes(variable),
    })),
    seasons: graph.seasons.map((season, i) => ({
      ...season, ...seasons[i],
      times: unpack(seasons[i].times), places: unpack(seasons[i].places), band: unpackBand(seasons[i].band),
    })),
  };
}
