// A mark is `{ xs, ys, draw(x, y) }`: the values that a chart must have room for, and its element under the chart's scales.
// Long series are drawn a pixel column at a time, so that the cost follows the chart's width and not the rows.

/** Runs of finite values, each a list of `{ at, least, greatest, mean }` for the pixel columns that they fall in. */
function pixelColumns(xs, values, x) {
  const runs = [[]];
  for (let i = 0; i < xs.length; i++) {
    const value = values[Math.min(i, values.length - 1)], at = x(xs[i]), run = runs.at(-1), last = run.at(-1);
    if (!Number.isFinite(value)) {
      runs.push([]);
    } else if (last && Math.abs(at - last.at) < 1) {
      last.least = Math.min(last.least, value);
      last.greatest = Math.max(last.greatest, value);
      last.mean += (value - last.mean) / ++last.count;
    } else {
      run.push({ at, least: value, greatest: value, mean: value, count: 1 });
    }
  }
  return runs.filter(run => run.length > 0);
}

/** A line through each column's mean or, where many rows share a column, through both its extremes. */
function lineMark(xs, values, colour, attributes = {}) {
  function draw(x, y) {
    const runs = pixelColumns(xs, values, x), crowded = values.filter(Number.isFinite).length > 4 * sum(runs, run => run.length);
    const visit = ({ at, least, greatest, mean }) => crowded ? `${at},${y(least)}V${y(greatest)}` : `${at},${y(mean)}`;
    return svg('path', {
      d: runs.map(run => `M${run.map(visit).join('L')}h0`).join(''),
      fill: 'none', stroke: colour, 'stroke-width': crowded ? 0.7 : 1.75, 'stroke-linejoin': 'round', 'stroke-linecap': 'round',
      ...attributes,
    });
  }
  return { xs, ys: [values], draw };
}

function bandMark(xs, { lower, upper }, colour, opacity = 0.16) {
  return {
    xs,
    ys: [lower, upper],
    draw(x, y) {
      const top = pixelColumns(xs, upper, x).flat().map(column => `${column.at},${y(column.greatest)}`);
      const bottom = pixelColumns(xs, lower, x).flat().map(column => `${column.at},${y(column.least)}`);
      return svg('polygon', { points: [...top, ...bottom.reverse()].join(' '), fill: colour, 'fill-opacity': opacity });
    },
  };
}

/** Upright strokes from `lower` to `upper`. */
function barMark(xs, { lower, upper }, colour, width) {
  const bars = (x, y) => Array.from(xs, (at, i) => `M${x(at)},${y(lower[i])}V${y(upper[i])}`).join('');
  return { xs, ys: [lower, upper], draw: (x, y) => svg('path', { d: bars(x, y), stroke: colour, 'stroke-width': width }) };
}

/** Round dots, drawn as the caps of empty strokes so that thousands are one element. */
function dotMark(xs, values, colour, size = 5, opacity = 1) {
  const dots = (x, y) => [...new Set(Array.from(xs, (at, i) => `M${x(at)},${y(values[i])}h0`))].join('');
  const style = { stroke: colour, 'stroke-width': size, 'stroke-linecap': 'round', 'stroke-opacity': opacity };
  return { xs, ys: [values], draw: (x, y) => svg('path', { d: dots(x, y), ...style }) };
}

/** Stretches of one clear sign as `{ sign, from, to }` in pixels. Where rows share a pixel, their commonest state decides. */
function signStretches(xs, band, x) {
  const signs = Array.from(xs, (_, i) => clearSign(estimateAt(band, i)));
  const shares = [-1, 0, 1].map(state => pixelColumns(xs, signs.map(sign => +(sign === state)), x)[0]);
  const stretches = [];
  shares[0].forEach(({ at }, i, columns) => {
    const votes = shares.map(share => share[i].mean), sign = votes.indexOf(Math.max(...votes)) - 1;
    const to = (at + (columns[i + 1]?.at ?? at)) / 2, last = stretches.at(-1);
    if (last?.sign === sign) last.to = to;
    else stretches.push({ sign, from: last?.to ?? at, to });
  });
  return stretches.filter(stretch => stretch.sign !== 0);
}

/** Tints the times at which a band is clear of zero, with a bar along the top if it is above and the bottom if below. */
function signMark(xs, band) {
  return {
    xs,
    ys: [[0]],
    draw: (x, y, frame) => signStretches(xs, band, x).map(({ sign, from, to }) => [
      box(from, frame.top, to - from, frame.bottom - frame.top, signColour(sign), { 'fill-opacity': 0.09 }),
      box(from, sign > 0 ? frame.top : frame.bottom - 3, to - from, 3, signColour(sign)),
    ]),
  };
}
