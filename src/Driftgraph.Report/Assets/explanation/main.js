// The page of an explanation.

// The largest parts each have a colour, and the rest share the last.
const PART_COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00'], OTHERS_COLOUR = '#b4bcc7';

const times = unpack(report.times);
const timeAxis = report.dated ? dateAxis(report.frequency) : numberAxis(times.every(Number.isInteger) ? 1 : 0);
const parts = report.parts.map((part, i) => ({ ...part, name: report.partNames[i], colour: PART_COLOURS[i] ?? OTHERS_COLOUR }));
const figureOf = value => rounded(value, report.yardstick, 3), signedFigure = value => signed(value, report.yardstick, 3);

function main() {
  const ends = [...new Set([times[0], times.at(-1)])].map(timeAxis.label);
  showFrame(
    `What moved ${report.target}`,
    [report.source, ends.join(' to '), counted(times.length, 'row')],
    [...report.readingWarnings, ...report.warnings]);
  show('sentence', `${ends.length > 1 ? 'From' : 'At'} ${ends.join(' to ')}, ${report.answer}`);
  show('what-if', report.whatIfAnswer);
  byId('what-if').hidden = !report.whatIf;
  show('paths', pathFigure());
  show('stacked', stackFigure());
  show('part-table', partTable(), note(
    `Bands are ${percent(report.level)} intervals, and take the graph as right.`,
    parts.some(part => report.hidden.includes(part.variable))
      && ' A hidden cause is not in the data: it is inferred from the variables that it drives.'));

  const choices = parts.slice(0, PART_COLOURS.length), showRoute = i => show('route', routeFigure(choices[i], choices));
  show('route-controls', chooser('Route of', choices.map(part => part.name), showRoute));
  byId('routes').hidden = choices.length === 0;
  if (choices.length > 0) showRoute(0);
}

/** Room at either end for half of a row's bar. */
const rowPadding = () => 0.6 / Math.max(times.length - 1, 1);

/** A line, with dots while the rows are few. */
const pathMarks = (values, colour, attributes) =>
  [lineMark(times, values, colour, attributes), ...times.length <= 40 ? [dotMark(times, values, colour)] : []];

function pathFigure() {
  const { rows, whatIf } = report, dashed = { 'stroke-dasharray': '5 4' };
  const band = whatIf && Object.fromEntries(['mean', 'lower', 'upper'].map(end => [end, rows.map(row => row.whatIf[end])]));
  const text = i => `${timeAxis.label(times[i])}: ${figureOf(rows[i].actual)}, expected ${figureOf(rows[i].expected)}`
    + (whatIf ? `, what if ${figureOf(band.mean[i])}` : '');
  return figure(`${report.target} against what was expected`, width => chart(width, {
    axis: timeAxis,
    height: 240,
    xPadding: rowPadding(),
    marks: [
      ...whatIf ? [bandMark(times, band, COLOURS.negative), ...pathMarks(band.mean, COLOURS.negative)] : [],
      ...pathMarks(rows.map(row => row.expected), COLOURS.faint, dashed),
      ...pathMarks(rows.map(row => row.actual), COLOURS.ink),
    ],
    key: [
      [lineSample(COLOURS.ink), 'actual'],
      [lineSample(COLOURS.faint, dashed), 'expected'],
      ...whatIf ? [[lineSample(COLOURS.negative), `what if, with its ${percent(report.level)} band`]] : [],
    ],
    readout: { xs: times, text },
  }));
}

/** Bars that stack upwards for what adds and downwards for what takes away. Where rows crowd, a bar is the mean of several. */
function stackMark(layers, mostBars) {
  const size = Math.ceil(times.length / mostBars), starts = range(Math.ceil(times.length / size)).map(i => i * size);
  const meanFrom = (values, start) => sum(values.slice(start, start + size)) / Math.min(size, values.length - start);
  const xs = starts.map(start => meanFrom(times, start)), [tops, bottoms] = [xs.map(() => 0), xs.map(() => 0)];
  const spans = layers.map(layer => starts.map((start, i) => {
    const value = meanFrom(layer.path, start), ends = value > 0 ? tops : bottoms;
    return [ends[i], ends[i] += value];
  }));
  function draw(x, y, { left, right }) {
    const width = Math.min(64, 0.82 * (right - left) / (xs.length + 0.2));
    return layers.map((layer, k) => fill(
      barMark(xs, { lower: spans[k].map(span => span[0]), upper: spans[k].map(span => span[1]) }, layer.colour, width).draw(x, y),
      { class: 'layer' }, [svg('title', {}, layer.name)]));
  }
  return { xs, ys: [tops, bottoms], draw };
}

function stackFigure() {
  const rest = parts.slice(PART_COLOURS.length), gaps = report.rows.map(row => row.actual - row.expected);
  const others = { name: counted(rest.length, 'smaller part'), colour: OTHERS_COLOUR, path: gaps.map((_, i) => sum(rest, part => part.path[i])) };
  const layers = [...parts.slice(0, PART_COLOURS.length), ...rest.length > 0 ? [others] : []];
  const largest = i => layers.reduce((best, layer) => Math.abs(layer.path[i]) > Math.abs(best.path[i]) ? layer : best);
  const text = i => `${timeAxis.label(times[i])}: ${signedFigure(gaps[i])}`
    + (layers.length > 0 ? `; ${shortened(largest(i).name, 48)} ${signedFigure(largest(i).path[i])}` : '');
  return figure('The difference and its parts, row by row', width => chart(width, {
    axis: timeAxis,
    height: 300,
    zero: true,
    xPadding: rowPadding(),
    marks: [stackMark(layers, width / 5), ...pathMarks(gaps, COLOURS.ink, { 'stroke-width': 1.2 })],
    key: [...layers.map(layer => [areaSample(layer.colour), shortened(layer.name, 48)]), [lineSample(COLOURS.ink), 'in all']],
    readout: { xs: times, text },
  }));
}

const partTable = () => table([
  { heading: 'Part', cell: part => [drawing(16, 10, box(0, 0, 10, 10, part.colour)), part.name] },
  { heading: 'Mean', numeric: true, cell: part => signedFigure(part.mean) },
  { heading: 'Band', numeric: true, cell: part => `${figureOf(part.lower)} to ${figureOf(part.upper)}` },
  {
    heading: 'Route',
    cell: part => [part.route.join(' → '), part.directionUncertain && [' ', html('span', { class: 'flag' }, 'direction unclear')]],
  },
], parts);
