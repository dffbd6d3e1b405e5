// A figure is a titled drawing that follows its width and can be saved. Drawings are styled by attributes alone,
// so that a saved one looks the same without the page.

// The hues are from Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
const COLOURS = {
  positive: '#0072b2', negative: '#d55e00', third: '#009e73',
  ink: '#1b2430', muted: '#586474', faint: '#9aa4b1', grid: '#e8ebef', paper: '#ffffff',
};
const FONT = '-apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif';

const signColour = sign => sign > 0 ? COLOURS.positive : sign < 0 ? COLOURS.negative : COLOURS.faint;

const ruler = document.createElement('canvas').getContext('2d');

function textWidth(text, size = 11, weight = 400) {
  ruler.font = `${weight} ${size}px ${FONT}`;
  return Math.ceil(ruler.measureText(text).width);
}

const drawing = (width, height, ...children) =>
  svg('svg', { width, height, viewBox: `0 0 ${width} ${height}`, 'font-family': FONT, 'font-size': 11 }, children);

/** Text whose middle is at height y. */
const words = (x, y, text, anchor = 'start', attributes = {}) =>
  svg('text', { x, y, dy: '.35em', 'text-anchor': anchor, fill: COLOURS.muted, ...attributes }, text);

const stroke = (x1, y1, x2, y2, colour, attributes = {}) => svg('line', { x1, y1, x2, y2, stroke: colour, ...attributes });

const box = (x, y, width, height, colour, attributes = {}) => svg('rect', { x, y, width, height, fill: colour, ...attributes });

/**
 * A key that wraps to a width, as `{ element, height }`. An entry is `[sample, text]`; samples span x from 0 to 22 around y
 * = 0.
 */
function legend(entries, width) {
  let x = 0, y = 9;
  const element = svg('g', {}, entries.map(([sample, text]) => {
    const length = 28 + textWidth(text);
    if (x > 0 && x + length > width) [x, y] = [0, y + 18];
    const entry = svg('g', { transform: `translate(${x} ${y})` }, sample, words(28, 0, text));
    x += length + 16;
    return entry;
  }));
  return { element, height: entries.length ? y + 11 : 0 };
}

const lineSample = (colour, attributes) => stroke(0, 0, 22, 0, colour, { 'stroke-width': 2, ...attributes });

const areaSample = (colour, opacity = 1) => box(0, -5, 22, 10, colour, { 'fill-opacity': opacity });

const moved = (x, y, ...children) => svg('g', { transform: `translate(${x} ${y})` }, children);

/** A figure whose `draw(width)` gives its drawing. It is called again when the width changes. */
function figure(title, draw, ...remarks) {
  const canvas = html('div', { class: 'canvas' });
  let width = 0;
  // Drawing changes the height, which an observer must not do within its own call.
  new ResizeObserver(() => requestAnimationFrame(redraw)).observe(canvas);
  queueMicrotask(redraw);
  function redraw() {
    if (canvas.clientWidth === 0 || canvas.clientWidth === width) return;
    width = canvas.clientWidth;
    canvas.replaceChildren(fill(draw(width), { role: 'group', 'aria-label': title }, []));
  }

  const saver = (format, save) =>
    html('button', { 'aria-label': `Save ${title} as ${format}`, click: () => save(title, canvas.firstChild) }, format);
  return html('figure', {}, html('figcaption', {}, bold(title), saver('SVG', saveSvg), saver('PNG', savePng)), canvas, remarks);
}
