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

const edgeName = ({ cause, effect, lag, directionUncertain }) =>
  `${cause} ${directionUncertain ? '–' : '→'} ${effect}${lag ? `, lag ${lag}` : ''}`;

/** A variable's name, with its transform if it has one. */
function asFitted(variable) {
  const transform = report.transforms.find(transform => transform.variable === variable);
  return transform ? `${variable} (${transform.name})` : variable;
}

/** Words that tie a statement to the last recording, if there are several. */
const ofLastRecording = () => report.recordings.length > 1 ? ` of the last recording, ${report.recordings.at(-1).name}` : '';

/** A recording with its paths unpacked. Links between variables come first, the weightiest at the front. */
function openRecording(index) {
  const { name, rows, times, strengths, noises } = report.recordings[index];
  const links = graph.edges.map((edge, i) => {
    const band = unpackBand(strengths[i].band);
    // The root mean square in standard deviations, which is comparable between links and large for one that swings.
    const size = Math.sqrt(sum(band.mean, value => (value / band.unit) ** 2) / band.mean.length);
    const drifting = band.mean.length > 1;
    return { ...edge, ...strengths[i], band, size, drifting, belowThreshold: drifting && !edge.drifting };
  });
  const weight = link => link.size * (link.probability ?? 1);
  return {
    name,
    rows,
    times: unpack(times),
    links: links.sort((a, b) => isOwnLag(a) - isOwnLag(b) || weight(b) - weight(a)),
    noises: graph.variables.map((variable, i) => ({
      ...noises[i], variable, band: unpackBand(noises[i].band), drifting: graph.driftingVariance.includes(variable),
    })),
  };
}
