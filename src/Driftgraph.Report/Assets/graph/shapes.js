// What every drawing of a graph is made of.

const NAME_SIZE = 13, HEAD_LENGTH = 10, LEAST_ZOOM = 0.62;
const HIDDEN_OUTLINE = { rx: 14, stroke: COLOURS.muted, 'stroke-dasharray': '4 3' };

const nodeWidth = text => Math.max(40, textWidth(text, NAME_SIZE, 600) + 20);

const arrowhead = () => svg('path', { d: `M-1,0L${-HEAD_LENGTH},-4.5v9z`, 'stroke-width': 1.4, 'stroke-linejoin': 'round' });

const bearing = (tip, before) => Math.atan2(tip[1] - before[1], tip[0] - before[0]);

/** Puts a shape at the tip of a line, and turns it the way that the line goes. */
const pointing = (shape, tip, before) =>
  fill(shape, { transform: `translate(${tip}) rotate(${bearing(tip, before) * 180 / Math.PI})` }, []);

/** Where a line stops to leave room for its head. */
const shortOf = (tip, before) => [tip[0] - 9 * Math.cos(bearing(tip, before)), tip[1] - 9 * Math.sin(bearing(tip, before))];
