// Draws the graph. The layout is made once; moving through time only restyles the links.

const DETAILED_LINKS = 12, LOOP_HEIGHT = 20;
const PAIR_LABELS = { feedback: 'feedback', linkOrSharedCause: 'or shared cause' };
const PALE = { positive: '#94c3de', negative: '#edb88f' };

/**
 * @param actions `{ chooseLink(link), chooseVariable(name) }`
 * @returns the drawing, whose `update(index, chosenLink, caption)` shows it at a time
 */
function drawNetwork(width, variables, links, actions) {
  // Same-time links are acyclic, so taking them first means that only lagged ones ever point backwards.
  const turn = link => link.pair ? 2 : +(link.lag > 0);
  const between = links.filter(link => !isOwnLag(link)).sort((a, b) => turn(a) - turn(b));
  const detailed = between.length <= DETAILED_LINKS;
  const nodes = variables.map(name => {
    const text = shortened(name, 20);
    const own = links.filter(link => isOwnLag(link) && link.cause === name).sort((a, b) => a.lag - b.lag);
    return { name, text, own, looped: own.length > 0, width: nodeWidth(text) };
  });
  const joined = nodes.filter(node => between.some(link => link.cause === node.name || link.effect === node.name));
  const indexOf = name => joined.findIndex(node => node.name === name);
  const placed = joined.length === 0 ? { width: 0, height: 0, centres: [], routes: [] } : placeGraph(joined, between.map(link => {
    const text = linkFacts(link, detailed);
    const labelWidth = Math.max(detailed ? valueWidth(link) : 0, textWidth(text, 10));
    return { from: indexOf(link.cause), to: indexOf(link.effect), labelWidth, labelHeight: detailed ? 28 : text ? 12 : 0 };
  }), width);

  const full = Math.max(width, Math.ceil(placed.width)), left = (full - placed.width) / 2, top = 22;
  const apart = placeApart(nodes.filter(node => !joined.includes(node)), full, joined.length > 0);
  const keys = legend(networkKey(links), full), caption = words(0, 8, '', 'start', { 'font-size': 12, 'font-weight': 600 });
  const views = between.map((link, i) => linkView(link, placed.routes[i], placed.horizontal, detailed, actions));
  const nodeAt = (node, [x, y]) => {
    const loop = node.looped ? loopView(node, placed.horizontal || !joined.includes(node), actions) : null;
    if (loop) views.push(loop);
    const point = name => views.forEach(({ link, element, label }) => [element, label].forEach(part =>
      part?.classList.toggle('faded', name != null && link.cause !== name && link.effect !== name)));
    return moved(x, y, loop?.element, nodeView(node, actions, point));
  };

  const height = Math.ceil(top + placed.height + apart.height + 8 + keys.height);
  const result = drawing(
    full, height, caption,
    moved(left, top, views.map(view => view.element), views.map(view => view.label),
      joined.map((node, i) => nodeAt(node, placed.centres[i]))),
    moved(0, top + placed.height, apart.heading, apart.places.map(([node, centre]) => nodeAt(node, centre))),
    moved(0, height - keys.height, keys.element));
  const zoom = Math.max(LEAST_ZOOM, width / full);
  result.update = (index, chosen, text) => {
    caption.textContent = text;
    views.forEach(view => view.update(index, chosen));
  };
  return fill(result, { width: Math.floor(zoom * full), height: Math.floor(zoom * height) }, []);
}

/** Variables with no link to another stand in rows below the graph. */
function placeApart(nodes, width, headed) {
  const row = NODE_HEIGHT + (nodes.some(node => node.looped) ? LOOP_HEIGHT + 8 : 10);
  let x = 1, y = row + (headed ? 8 : 0);
  const places = nodes.map(node => {
    if (x > 1 && x + node.width > width) [x, y] = [1, y + row];
    x += node.width + 20;
    return [node, [x - 20 - node.width / 2, y]];
  });
  const heading = headed && nodes.length > 0 && words(0, 12, 'With no link drawn:');
  return { places, heading, height: nodes.length ? y + NODE_HEIGHT : 0 };
}

/** A crowded graph labels only what departs from the usual: a lag, a bend, or a probability short of 95%. */
function linkFacts(link, detailed) {
  const p = link.probability, chance = p != null && (detailed || p < 0.95) && (p > 0.99 ? '>99%' : roundPercent(p));
  return [lagText(link), detailed ? PAIR_LABELS[link.pair?.kind] : link.bent && 'bent', chance].filter(Boolean).join(', ');
}

/** A pair has no number, since a slope would presume a direction. */
const valueText = (link, value) => link.pair ? 'together' : link.bent ? 'bent' : signed(value, link.size * link.band.unit);

const valueWidth = link => Math.max(...[link.least, link.greatest].map(value => textWidth(valueText(link, value), 12, 600)));

function pressable(name, kind, press, attributes, ...children) {
  const keydown = event => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    press();
  };
  return svg(
    'g', { class: kind, role: 'button', tabindex: 0, click: press, keydown, ...attributes }, svg('title', {}, name), children);
}

function nodeView({ name, text, width }, actions, point) {
  const [colour, outline] = isHidden(name) ? [COLOURS.paper, HIDDEN_OUTLINE] : ['#f6f7f9', { rx: 7, stroke: COLOURS.muted }];
  return pressable(
    name, 'node', () => actions.chooseVariable(name), { pointerenter: () => point(name), pointerleave: () => point(null) },
    box(-width / 2, -NODE_HEIGHT / 2, width, NODE_HEIGHT, colour, outline),
    words(0, 0, text, 'middle', { fill: COLOURS.ink, 'font-size': NAME_SIZE, 'font-weight': 600 }));
}

const ring = () => svg('circle', { cx: -5.5, r: 4, 'stroke-width': 1.6 });

/** How a link looks at a time. Its head is hollow when it is negative, so that the sign survives a grey print. */
function linkStyle(link, index) {
  if (!link.band) return { colour: COLOURS.muted, width: 2 };
  // No single slope stands for a bent link, so it looks the same at all times.
  const estimate = estimateAt(link.band, index), sign = link.bent ? bentSign(link) : Math.sign(estimate.mean);
  const colour = link.bent && sign === 0 ? COLOURS.third
    : link.bent || clearSign(estimate) ? signColour(sign)
    : sign > 0 ? PALE.positive : PALE.negative;
  // A hidden cause has many links and no units, so they stay thin.
  const width = isHidden(link.cause) ? 1
    : 1 + 4.5 * Math.min(1, link.bent ? link.size : Math.abs(estimate.mean / link.band.unit));
  return { estimate, colour, width, inside: sign < 0 ? COLOURS.paper : colour };
}

const halo = d => svg('path', { class: 'halo', d, fill: 'none', stroke: COLOURS.faint, 'stroke-width': 13, 'stroke-opacity': 0 });

function linkView(link, { points, label: [x, y] }, horizontal, detailed, actions) {
  const [tail, head] = [points.slice(0, 2), points.slice(-2).reverse()], open = link.directionUncertain;
  const d = smoothPath([open ? shortOf(...tail) : tail[0], ...points.slice(1, -1), shortOf(...head)], horizontal);
  const glow = halo(d), line = svg('path', { class: 'line', d, fill: 'none', 'stroke-dasharray': link.lag > 0 ? '7 3' : null });
  const ends = open ? [pointing(ring(), ...tail), pointing(ring(), ...head)] : [pointing(arrowhead(), ...head)];

  const parts = [glow, line, ends], facts = linkFacts(link, detailed);
  const value = detailed && words(
    x, y - (facts ? 6 : 0), '', 'middle', { fill: COLOURS.ink, 'font-size': 12, 'font-weight': 600 });
  const width = Math.max(detailed ? valueWidth(link) : 0, textWidth(facts, 10)) + 6, height = !detailed ? 12 : facts ? 28 : 16;
  return {
    link,
    element: link.band ? pressable(edgeName(link), 'link', () => actions.chooseLink(link), {}, parts)
      : svg('g', {}, svg('title', {}, edgeName(link)), parts),
    label: !detailed && !facts ? null : svg(
      'g', { 'pointer-events': 'none' },
      box(x - width / 2, y - height / 2, width, height, COLOURS.paper, { rx: 4, 'fill-opacity': 0.92 }),
      value, words(x, y + (detailed ? 7 : 0), facts, 'middle', { 'font-size': 10 })),
    update(index, chosen) {
      const { estimate, colour, inside, width } = linkStyle(link, index);
      fill(line, { stroke: colour, 'stroke-width': width.toFixed(2) }, []);
      ends.forEach(shape => fill(shape, { stroke: colour, fill: open ? COLOURS.paper : inside }, []));
      glow.setAttribute('stroke-opacity', link === chosen ? 0.25 : 0);
      if (value) value.textContent = valueText(link, estimate?.mean);
    },
  };
}

/** A variable's own lags share one loop, which takes the colour of the shortest. Each press chooses the next. */
function loopView({ own, width }, above, actions) {
  const [x, y] = above ? [width / 2 - 13, -NODE_HEIGHT / 2] : [width / 2, 0];
  const d = above ? `M${x - 6},${y}c-7,-19 19,-19 12,0` : `M${x},-6c17,-7 17,19 0,12`;
  const glow = halo(d), line = svg('path', { d, fill: 'none', 'stroke-width': 1.5 });
  const lags = own.map(lagRange).join(',');
  let current = null;
  return {
    link: own[0],
    element: pressable(
      `${own[0].cause}, own lags ${lags}`, 'link', () => actions.chooseLink(own[(own.indexOf(current) + 1) % own.length]), {},
      glow, line, words(x + (above ? 11 : 5), y - 12, lags, 'start', { 'font-size': 9 })),
    update(index, chosen) {
      current = chosen;
      line.setAttribute('stroke', linkStyle(own[0], index).colour);
      glow.setAttribute('stroke-opacity', own.includes(chosen) ? 0.25 : 0);
    },
  };
}

function networkKey(links) {
  const arrow = (colour, inside) =>
    [lineSample(colour, { x2: 13 }), moved(23, 0, fill(arrowhead(), { stroke: colour, fill: inside }, []))];
  const rings = [11, 23].map(x => moved(x, 0, fill(ring(), { stroke: COLOURS.muted, fill: COLOURS.paper }, [])));
  const between = links.filter(link => !isOwnLag(link)), anyPath = among => among.some(link => link.band);
  return [
    anyPath(links) && [arrow(COLOURS.positive, COLOURS.positive), 'raises'],
    anyPath(links) && [arrow(COLOURS.negative, COLOURS.paper), 'lowers'],
    links.some(link => link.bent && bentSign(link) === 0) && [arrow(COLOURS.third, COLOURS.third), 'depends on its value'],
    anyPath(between) && [svg('path', { d: 'M0,0L22,-3v6z', fill: COLOURS.muted }), 'wider is stronger'],
    anyPath(between) && [lineSample(PALE.positive, { 'stroke-width': 3 }), 'not clear of zero'],
    between.some(link => link.lag > 0) && [lineSample(COLOURS.muted, { 'stroke-dasharray': '7 3' }), 'lagged'],
    between.some(link => link.directionUncertain) && [rings, 'move together, with no firm direction'],
    between.some(link => isHidden(link.cause))
      && [box(0, -6, 22, 12, COLOURS.paper, { ...HIDDEN_OUTLINE, rx: 6 }), 'not in the data'],
    links.some(isOwnLag) && [svg('path', { d: 'M8,5c-7,-14 17,-14 10,0', fill: 'none', stroke: COLOURS.muted }), 'own lags'],
    between.some(link => link.probability != null)
      && [words(22, 0, '%', 'end', { 'font-weight': 700 }),
        `probability${between.length > DETAILED_LINKS ? ', if below 95%' : ''}`],
  ].filter(Boolean);
}
