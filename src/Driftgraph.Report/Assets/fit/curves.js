// Bent links, as curves of the effect against the cause.

// Slopes within this share of the steepest count as steepest too.
const STEEP = 0.75;

/** A curve unpacked. Its `pieces` are the runs `{ sign, first, last }` of points whose slope has one clear sign, or none. */
function openCurve(curve) {
  const slopes = unpackBand(curve.slopes), pieces = [];
  slopes.mean.forEach((_, i) => {
    const sign = clearSign(estimateAt(slopes, i));
    if (pieces.at(-1)?.sign === sign) pieces.at(-1).last = i;
    else pieces.push({ sign, first: i, last: i });
  });
  const [values, twentieths] = [curve.values, curve.twentieths].map(unpack);
  return { values, twentieths, changes: unpackBand(curve.changes), slopes, pieces };
}

/** 1 or -1 if a bent link's slope has that sign wherever it is clear; 0 if it has both, or is never clear. */
function bentSign({ curve, positiveRows, negativeRows }) {
  const has = sign => curve ? curve.pieces.some(piece => piece.sign === sign) : (sign > 0 ? positiveRows : negativeRows) > 0;
  return has(1) - has(-1);
}

/** Where a curve rises, falls and lies flat. */
function curveText({ cause, curve: { values, twentieths, slopes, pieces } }) {
  const border = i => (values[i - 1] + values[i]) / 2, [low, high] = [twentieths[0], twentieths.at(-1)];
  const at = i => rounded(border(i), Math.min(Math.max(Math.abs(border(i)), (high - low) / 10), high - low) || border(i));
  const where = ({ first, last }) => first === 0 ? `below ${at(last + 1)}`
    : last === values.length - 1 ? `above ${at(first)}` : `between ${at(first)} and ${at(last + 1)}`;
  const does = ({ sign, first }) =>
    sign > 0 ? 'rises' : sign < 0 ? 'falls' : slopes.mean[first] === 0 ? 'is flat' : 'has no clear slope';
  if (pieces.length > 1) {
    const clauses = pieces.map((piece, i) => does(piece) + (i === 0 ? ` while ${cause} is ${where(piece)}`
      : i < pieces.length - 1 ? ` up to ${at(piece.last + 1)}` : ' above that'));
    return `The link is bent: its curve ${clauses.slice(0, -1).join(', ')}, and ${clauses.at(-1)}.`;
  }

  const { sign } = pieces[0], sizes = slopes.mean.map(Math.abs), steepest = Math.max(...sizes);
  const steep = Array.from(sizes, size => size >= STEEP * steepest);
  const first = steep.indexOf(true), end = steep.indexOf(false, first), last = (end < 0 ? steep.length : end) - 1;
  const alone = sign !== 0 && steep.includes(false) && steep.lastIndexOf(true) === last;
  return alone ? `The link is bent: its curve is steepest while ${cause} is ${where({ first, last })}.` : 'The link is bent.';
}

/** Short strokes along the bottom of a chart. */
const rugMark = xs => ({
  xs,
  ys: [],
  draw: (x, _, { bottom }) => Array.from(xs, at => stroke(x(at), bottom - 6, x(at), bottom, COLOURS.muted)),
});

function curveFigure(link, height, remark) {
  const { values, twentieths, changes } = link.curve;
  const [cause, effect] = [link.cause, link.effect].map(name => shortened(name, 18));
  const spacing = i => Math.abs(values[i] - values[i > 0 ? i - 1 : 1]);
  return figure(edgeName(link), width => chart(width, {
    marks: [bandMark(values, changes, COLOURS.third), lineMark(values, changes.mean, COLOURS.third), rugMark(twentieths)],
    axis: numberAxis(),
    height,
    zero: true,
    xTitle: asFitted(link.cause),
    yTitle: `change in ${readingOf(link.effect).kind === 'binary' ? 'the mean of ' : ''}${effect}`,
    readout: { xs: values, text: i => `${cause} ${rounded(values[i], spacing(i), 1)}: ${withInterval(estimateAt(changes, i))}` },
  }), note(curveText(link), link.drifting && ' It changes over time; this is how it ends.', ' ', remark));
}

const showCurves = ({ links }) =>
  showGallery('curves', 'curve-charts', links.filter(link => link.curve), link => curveFigure(link, 220));
