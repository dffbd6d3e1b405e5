// The part of the graph that the largest parts pass through, with one part's route marked.

/** A part's route as links, after the link that changed if it has one. */
const stepsOf = ({ cause, variable, route }) =>
  [...cause != null && cause !== variable ? [cause] : [], ...route].map((name, i, all) => [all[i - 1], name]).slice(1);

function routeFigure(part, shown) {
  const names = [...new Set([report.target, ...shown.flatMap(other => stepsOf(other).flat())])];
  const among = (steps, link) => steps.some(([cause, effect]) => cause === link.cause && effect === link.effect);
  const carries = link => shown.some(other => among(stepsOf(other), link));
  const links = report.links.filter(link => names.includes(link.cause) && names.includes(link.effect))
    .sort((a, b) => carries(b) - carries(a));
  const nodes = names.map(name => ({ name, text: shortened(name, 20), width: nodeWidth(shortened(name, 20)) }));
  const isChanged = link => link.cause === part.cause && link.effect === part.variable;

  function drawLink(link, { points, label }, horizontal) {
    const marked = among(stepsOf(part), link), colour = marked ? part.colour : '#c5ccd6';
    const head = points.slice(-2).reverse(), d = smoothPath([...points.slice(0, -1), shortOf(...head)], horizontal);
    const dashes = link.directionUncertain ? '2 4' : null;
    return svg('g', { class: marked ? 'marked' : null },
      svg('path', { d, fill: 'none', stroke: colour, 'stroke-width': marked ? 3.5 : 1.2, 'stroke-dasharray': dashes }),
      fill(pointing(arrowhead(), ...head), { fill: colour, stroke: colour }, []),
      isChanged(link) && moved(...label, box(-30, -9, 60, 18, COLOURS.paper, { rx: 4, stroke: colour }),
        words(0, 0, 'changed', 'middle', { fill: COLOURS.ink, 'font-weight': 600 })));
  }

  function drawNode({ name, text, width }, centre) {
    const onRoute = part.route.includes(name), hidden = report.hidden.includes(name);
    const shape = [-width / 2, -NODE_HEIGHT / 2, width, NODE_HEIGHT];
    return moved(...centre, svg('title', {}, name),
      box(...shape, name === part.variable ? part.colour : COLOURS.paper, {
        ...hidden ? HIDDEN_OUTLINE : { rx: 7 }, 'fill-opacity': 0.25,
        stroke: onRoute ? part.colour : COLOURS.faint, 'stroke-width': onRoute ? 2 : 1,
      }),
      words(0, 0, text, 'middle', { fill: onRoute ? COLOURS.ink : COLOURS.muted, 'font-size': NAME_SIZE, 'font-weight': 600 }));
  }

  return figure(`Route of ${part.name}`, width => {
    const arcs = links.map(link =>
      ({ from: names.indexOf(link.cause), to: names.indexOf(link.effect), labelWidth: isChanged(link) ? 60 : 0, labelHeight: 18 }));
    const placed = placeGraph(nodes, arcs, width), zoom = clamp(width / placed.width, LEAST_ZOOM, 1);
    return fill(
      drawing(placed.width, placed.height,
        links.map((link, i) => drawLink(link, placed.routes[i], placed.horizontal)),
        nodes.map((node, i) => drawNode(node, placed.centres[i]))),
      { width: Math.floor(zoom * placed.width), height: Math.floor(zoom * placed.height) }, []);
  }, note(
    part.route.length > 1 ? `It starts at the shaded variable, and reaches ${report.target} along the thick links.`
      : `It acts on ${report.target} itself.`,
    links.some(link => link.directionUncertain) && ' A dotted link may point the other way.'));
}
