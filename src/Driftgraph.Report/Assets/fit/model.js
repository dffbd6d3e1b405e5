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
    ...net ? withPath(link, net) : { ...edges[0], probability: link.probability },
    lag: link.lags[0],
    edges,
    elasticity: elasticity && { ...elasticity, band: unpackBand(elasticity.band) },
    curve: curve && openCurve(curve),
  };
}

/** A recording with its paths unpacked. Links and edges come weightiest first, and own lags last. */
function openRecording(index) {
  const { name, rows, times, strengths, links, noises, seasons } = report.recordings[index];
  const edges = graph.edges.map((edge, i) => withPath(edge, strengths[i]));
  // Sizes are in standard deviations, and so comparable between links.
  const weight = link => link.size * (link.probability ?? 1);
  const ranked = items => [...items].sort((a, b) => isOwnLag(a) - isOwnLag(b) || weight(b) - weight(a));
  return {
    name,
    rows,
    times: unpack(times),
    links: ranked(graph.links.filter(link => link.chosen).map((link, i) => openLink(link, links[i], edges))),
    edges: ranked(edges),
    noises: graph.variables.map((variable, i) => ({
      ...noises[i], variable, band: unpackBand(noises[i].band), drifting: graph.driftingVariance.includes(variable),
    })),
    seasons: graph.seasons.map((season, i) => ({
      ...season, ...seasons[i],
      times: unpack(seasons[i].times), places: unpack(seasons[i].places), band: unpackBand(seasons[i].band),
    })),
  };
}
