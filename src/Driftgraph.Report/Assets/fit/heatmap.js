// Every possible link's probability, as a grid of causes by effects.

const FAINTEST = 0.05, OPEN_OUTLINE = { stroke: COLOURS.ink, 'stroke-width': 1.5, 'stroke-dasharray': '3 2' };

/** Whether a square is one of the two of a pair that moves together. */
const isOpen = edge => !(edge.lag > 0) && (edge.directionUncertain || !edge.chosen) && pairOf(edge);

function showHeatMap() {
  const estimated = graph.probabilities !== 'none';
  const edges = [...graph.edges.map(edge => ({ ...edge, chosen: true })), ...graph.otherEdges];
  const lags = [...new Set(edges.map(edge => edge.lag))].sort((a, b) => a - b);
  const links = graph.links.filter(link => link.chosen || link.probability >= FAINTEST);
  const what = estimated ? 'Probability of a link' : 'Chosen links';
  const views = [
    { name: 'whole links', title: `${what} at any lag`, cells: links },
    ...lags.map(lag => ({
      name: `edges that begin at lag ${lag}`,
      title: `${estimated ? 'Probability of an edge' : 'Chosen edges'} at lag ${lag}`,
      cells: edges.filter(edge => edge.lag === lag),
    })),
  ];
  const showView = i => show('heat-map', figure(views[i].title, width => heatMap(width, views[i].cells, estimated)));

  show('probability-guide', estimated
    ? `Darker squares are likelier links, from the variable of the row to that of the column. Blank ones are below ${FAINTEST}. `
      + (graph.lags > 0 ? `Lags up to ${graph.lags} were considered.` : 'No lags were considered.')
      + (graph.associations.length > 0 ? ' A pair that moves together has two squares, which share its probability.' : '')
    : 'This method keeps or drops each link by a threshold, and gives no probabilities. Dark squares are the links it kept.');
  show('heat-controls', graph.lags > 0 && chooser('Show', views.map(view => view.name), showView));
  showView(0);
}

/** One hue from near white to dark, so that lightness alone carries the value. */
const heatColour = p => `rgb(${[[236, 8], [243, 74], [249, 128]].map(([from, to]) => Math.round(from + p * (to - from)))})`;

function heatMap(width, edges, estimated) {
  const names = graph.variables.map(name => shortened(name, width < 500 ? 12 : 22)), count = names.length;
  const longest = Math.max(...names.map(name => textWidth(name))), left = longest + 28;
  const cell = clamp(Math.floor((width - left - 2) / count), 12, count > 24 ? 18 : count > 8 ? 32 : Math.max(84, longest + 12));
  const upright = longest > cell - 4, top = 26 + (upright ? longest : 12), side = count * cell, tall = Math.min(cell, 46);
  const keys = legend(estimated ? [
    ...[0.1, 0.5, 1].map(p => [areaSample(heatColour(p)), `${p}`]),
    [box(6, -5, 16, 10, 'none', { stroke: COLOURS.ink, 'stroke-width': 1.5 }), 'in the graph'],
    ...edges.some(isOpen) ? [[box(6, -5, 16, 10, 'none', OPEN_OUTLINE), 'move together']] : [],
  ] : [], Math.max(side + left, 300));

  function square(edge) {
    const x = left + cell * graph.variables.indexOf(edge.effect), y = top + tall * graph.variables.indexOf(edge.cause);
    const p = edge.probability ?? 1, ink = { fill: p > 0.55 ? COLOURS.paper : COLOURS.ink, 'font-size': cell < 40 ? 9 : 12 };
    return svg(
      'g', {}, svg('title', {}, edgeName({ ...edge, directionUncertain: false }) + (estimated ? `: ${probability(p)}` : '')),
      box(x + 1.5, y + 1.5, cell - 3, tall - 3, heatColour(p),
        { rx: 2, ...isOpen(edge) ? OPEN_OUTLINE : { stroke: edge.chosen ? COLOURS.ink : null, 'stroke-width': 1.5 } }),
      estimated && cell >= 32 && words(x + cell / 2, y + tall / 2, probability(p), 'middle', ink));
  }

  const turned = (x, y, text, anchor, style) => words(x, y, text, anchor, { transform: `rotate(-90 ${x} ${y})`, ...style });
  const heading = { 'font-weight': 700 }, name = { fill: COLOURS.ink }, bottom = top + count * tall;
  return drawing(
    Math.max(left + side + 2, 300), bottom + 10 + keys.height,
    words(left + side / 2, 7, 'Effect', 'middle', heading),
    turned(7, (top + bottom) / 2, 'Cause', 'middle', heading),
    range(count + 1).map(i => [
      stroke(left, top + i * tall, left + side, top + i * tall, COLOURS.grid),
      stroke(left + i * cell, top, left + i * cell, bottom, COLOURS.grid),
    ]),
    names.map((text, i) => [
      words(left - 6, top + (i + 0.5) * tall, text, 'end', name),
      upright
        ? turned(left + (i + 0.5) * cell, top - 6, text, 'start', name)
        : words(left + (i + 0.5) * cell, top - 10, text, 'middle', name),
    ]),
    edges.map(square),
    moved(0, bottom + 10, keys.element));
}
