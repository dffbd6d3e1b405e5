// Turns the layered layout into pixels, running left to right or top to bottom, whichever suits the width.

const NODE_HEIGHT = 28;

/**
 * @param nodes `{ width, looped }`
 * @param arcs `{ from, to, labelWidth, labelHeight }`
 * @returns the `width` and `height`, each node's centre in `centres`, and each arc's `{ points, label }` in `routes`
 */
function placeGraph(nodes, arcs, width) {
  const [across, down] = [true, false].map(horizontal => placeTowards(horizontal, nodes, arcs, width));
  return across.width <= width / 0.8 || across.width <= down.width ? across : down;
}

function placeTowards(horizontal, nodes, arcs, width) {
  const roomy = nodes.length <= 8, lane = roomy ? 22 : 10;
  const sizes = nodes.map(({ width, looped }) =>
    horizontal ? NODE_HEIGHT + (roomy ? 66 : looped ? 34 : 14) : width + (roomy || looped ? 32 : 14));
  const layout = layOut(sizes, arcs.map(arc => ({
    ...arc, size: lane, labelSize: Math.max(lane, horizontal ? arc.labelHeight + (roomy ? 4 : 2) : arc.labelWidth + 10),
  })));

  // A layer of variables is as deep as the widest of them. The layers between take up what is left of the width.
  const depths = range(layout.layers).map(layer => layer % 2 ? 0
    : Math.max(0, ...nodes.map((node, i) => layout.nodes[i].layer !== layer ? 0 : horizontal ? node.width : NODE_HEIGHT)));
  const gaps = (layout.layers - 1) / 2, leastGap = Math.max(56, ...arcs.map(arc => arc.labelWidth + (roomy ? 44 : 16)));
  const gap = horizontal ? clamp((width - sum(depths) - 24) / gaps, leastGap, 260) : roomy ? 100 : 76;
  let length = 12;
  const middles = depths.map((depth, layer) => (length += layer % 2 ? gap : depth) - (layer % 2 ? gap : depth) / 2);

  // A graph that needs little room across is spread over more.
  const spread = clamp((horizontal ? (roomy ? 280 : 560) : width - 8) / layout.room, 1, 1.7);
  function at(point, along = 0, aside = 0) {
    const place = [middles[point.layer] + along, spread * point.across + aside];
    return horizontal ? place : place.reverse();
  }

  const depthOf = point => horizontal ? nodes[layout.nodes.indexOf(point)].width : NODE_HEIGHT;
  const breadthOf = point => horizontal ? NODE_HEIGHT - 4 : nodes[layout.nodes.indexOf(point)].width * 0.6;

  /** Links leave a variable side by side, in the order in which they part. */
  function port(node, neighbour) {
    const direction = Math.sign(neighbour.layer - node.layer);
    const all = [...direction > 0 ? node.next : node.previous].sort((a, b) => a.across - b.across);
    const aside = (all.indexOf(neighbour) - (all.length - 1) / 2) * Math.min(14, breadthOf(node) / Math.max(1, all.length - 1));
    return [at(node, direction * (depthOf(node) / 2 + 1), aside), at(node, direction * (depths[node.layer] / 2 + 14), aside)];
  }

  const routes = layout.routes.map((route, i) => {
    const direction = Math.sign(route[1].layer - route[0].layer), inner = route.slice(1, -1);
    // Between two layers of variables a link takes the shortest way, unless it has a label to pass through.
    const passing = point => point.layer % 2 === 0 ? [-1, 1].map(side => at(point, side * direction * depths[point.layer] / 2))
      : point.labelled && arcs[i].labelWidth > 0 ? [at(point)]
      : [];
    return {
      points: [...port(route[0], route[1]), ...inner.flatMap(passing), ...port(route.at(-1), route.at(-2)).reverse()],
      label: at(inner.find(point => point.labelled)),
    };
  });
  const size = [length + 12, spread * layout.room];
  return {
    horizontal, width: size[+!horizontal], height: size[+horizontal], centres: layout.nodes.map(node => at(node)), routes,
  };
}

/** A smooth path through points that advance along one axis. It never overshoots them, so it keeps to its lane. */
function smoothPath(points, horizontal) {
  const [along, across] = horizontal ? [0, 1] : [1, 0];
  const slope = (a, b) => (b[across] - a[across]) / (b[along] - a[along]);
  const tangents = points.map((point, i) => {
    if (i === 0 || i === points.length - 1) return 0;
    const [before, after] = [slope(points[i - 1], point), slope(point, points[i + 1])];
    const steepest = 2.5 * Math.min(Math.abs(before), Math.abs(after));
    return before * after > 0 ? clamp(0.85 * (before + after), -steepest, steepest) : 0;
  });
  const handle = (i, reach) => {
    const shift = horizontal ? [reach, reach * tangents[i]] : [reach * tangents[i], reach];
    return points[i].map((value, axis) => (value + shift[axis]).toFixed(1));
  };
  return `M${handle(0, 0)}` + points.slice(1).map((point, i) => {
    const third = (point[along] - points[i][along]) / 2.5;
    return `C${handle(i, third)} ${handle(i + 1, -third)} ${handle(i + 1, 0)}`;
  }).join('');
}
