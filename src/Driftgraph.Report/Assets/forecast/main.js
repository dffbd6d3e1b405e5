// The page of a forecast.

const [pastTimes, futureTimes] = [report.pastTimes, report.times].map(unpack);
const timeAxis = report.dated ? dateAxis(report.frequency) : numberAxis(pastTimes.every(Number.isInteger) ? 1 : 0);

function main() {
  const { variables } = report, ends = [...new Set([futureTimes[0], futureTimes.at(-1)])].map(timeAxis.label);
  showFrame(
    `Forecast for ${ends.join(' to ')}`,
    [report.source, report.recording && `recording ${report.recording}`, counted(variables.length, 'variable'),
      `${counted(futureTimes.length, 'step')} ahead`],
    [...report.readingWarnings, ...report.warnings]);

  const having = role => variables.filter(variable => variable.role === role).map(variable => bold(variable.name));
  const [given, set] = ['given', 'set'].map(having);
  show(
    'scenario',
    `Each fan should hold the outcome ${percent(report.level)} of the time.`,
    given.length > 0 && [' Values of ', listed(given), ' are given, which informs causes and effects alike.'],
    set.length > 0 && [' Values of ', listed(set), ' are set, which moves only effects.']);
  show('fans', gallery(variables, fanFigure));
  show('weight-table', table([
    { heading: 'Variable', cell: variable => variable.name },
    ...variables[0].weights.map(({ member }, i) => (
      { heading: member, numeric: true, cell: ({ weights }) => weights[i].weight ? roundPercent(weights[i].weight) : '–' })),
  ], variables));
}

function fanFigure({ name, transform, role, coarse, filled, ...packed }) {
  const band = unpackBand(packed.band), times = unpack(packed.times);
  const rows = Array.from(unpack(packed.past), (value, i) => ({ time: pastTimes[i], value }));
  const seen = rows.filter(({ time, value }) => time < times[0] && (Number.isFinite(value) || !coarse));
  const [seenTimes, seenValues] = [seen.map(row => row.time), seen.map(row => row.value)];

  // The fan opens from the last value, if that was observed.
  const start = seen.slice(-1).filter(({ value }) => Number.isFinite(value));
  const xs = [...start.map(row => row.time), ...times], opened = values => [...start.map(row => row.value), ...values];
  const fixed = range(times.length).filter(i => role && band.lower[i] === band.upper[i]);
  const dots = (indices, colour) => dotMark(indices.map(i => times[i]), indices.map(i => band.mean[i]), colour);
  const dot = colour => svg('circle', { cx: 16, r: 2.5, fill: colour }), all = [...seenTimes, ...times];
  const at = i => fixed.includes(i) ? rounded(band.mean[i], band.unit, 3) : withInterval(estimateAt(band, i));
  const text = i => `${timeAxis.label(all[i])}: ` + (i >= seen.length ? at(i - seen.length)
    : Number.isFinite(seenValues[i]) ? rounded(seenValues[i], band.unit, 3) : 'missing');

  return figure(transform ? `${name} (${transform})` : name, width => chart(width, {
    axis: timeAxis,
    xPadding: 0.02,
    marks: [
      xs.length > 1 ? bandMark(xs, { lower: opened(band.lower), upper: opened(band.upper) }, COLOURS.positive, 0.2)
        : barMark(times, band, COLOURS.positive, 2),
      lineMark(xs, opened(band.mean), COLOURS.positive),
      lineMark(seenTimes, seenValues, COLOURS.ink, { 'stroke-width': 1.4 }),
      dots(range(filled), COLOURS.positive),
      dots(fixed, COLOURS.negative),
    ],
    key: [
      seen.length > 0 && [lineSample(COLOURS.ink), 'observed'],
      [lineSample(COLOURS.positive), 'mean'],
      [areaSample(COLOURS.positive, 0.2), percent(report.level)],
      filled > 0 && [dot(COLOURS.positive), 'filled in'],
      fixed.length > 0 && [dot(COLOURS.negative), role],
    ].filter(Boolean),
    readout: { xs: all, text },
  }), note(`At ${timeAxis.label(times.at(-1))}: ${at(times.length - 1)}.`));
}
