// Draws marks on a pair of axes.

/**
 * @param marks what to draw, back to front
 * @param axis the horizontal axis
 * @param zero whether to include and mark zero on the vertical axis
 * @param key the entries of a legend
 * @param readout `{ xs, text(index) }`: what to say about the point under the pointer
 * @returns the drawing, whose `point(index)` moves the cursor and whose `onpick(index)` hears of clicks
 */
function chart(width, { marks, axis, height = 200, zero = false, key = [], xTitle, yTitle, xPadding = 0, readout }) {
  const xDomain = padded(extent(...marks.map(mark => mark.xs)), xPadding);
  const yDomain = padded(extent(...marks.flatMap(mark => mark.ys), zero ? [0] : []), 0.06);
  const yTicks = numberAxis().ticks(...yDomain, Math.max(6, height / 40));
  const left = 8 + Math.max(18, ...yTicks.map(tick => textWidth(tick.text)));
  const frame = { left, right: width - 8, top: 20, bottom: height - (xTitle ? 38 : 22) };
  const x = scale(xDomain, [frame.left, frame.right]), y = scale(yDomain, [frame.bottom, frame.top]);
  const keys = legend(key, width - left), heading = words(left, 8, yTitle ?? '');

  const result = drawing(
    width, height + keys.height,
    yTicks.map(({ value, text }) => [
      stroke(left, y(value), frame.right, y(value), zero && value === 0 ? COLOURS.muted : COLOURS.grid),
      words(left - 6, y(value), text, 'end'),
    ]),
    horizontalAxis(axis, xDomain, x, frame),
    xTitle && words((left + frame.right) / 2, height - 7, xTitle, 'middle'),
    marks.map(mark => mark.draw(x, y, frame)),
    heading,
    moved(left, height, keys.element));
  return readout ? withCursor(result, readout, x, frame, heading) : result;
}

function horizontalAxis(axis, domain, x, { left, right, bottom }) {
  return [
    stroke(left, bottom, right, bottom, COLOURS.faint),
    axis.ticks(...domain, Math.max(3, (right - left) / 60)).map(({ value, text }) => [
      stroke(x(value), bottom, x(value), bottom + 4, COLOURS.faint),
      words(Math.min(x(value), right + 8 - textWidth(text) / 2), bottom + 13, text, 'middle'),
    ]),
  ];
}

/** Adds a line that follows the pointer, and says in the chart's heading what lies under it. */
function withCursor(result, { xs, text }, x, frame, heading) {
  const cursor = stroke(0, frame.top, 0, frame.bottom, COLOURS.ink, { visibility: 'hidden' }), plain = heading.textContent;
  let resting = null;
  function moveTo(index) {
    fill(cursor, index == null ? { visibility: 'hidden' } : { visibility: 'visible', x1: x(xs[index]), x2: x(xs[index]) }, []);
    heading.textContent = index == null ? plain : text(index);
  }

  const under = event => nearest(xs, x.invert(event.clientX - result.getBoundingClientRect().left));
  result.point = index => moveTo(resting = index);
  return fill(result, {
    pointermove: event => moveTo(under(event)),
    pointerleave: () => moveTo(resting),
    click: event => result.onpick?.(under(event)),
  }, [cursor]);
}
