// A layered layout after Sugiyama: causes before their effects, few crossings, and straight links where there is room.
// Variables stand on even layers. A link has a waypoint on every layer that it passes, so it never runs through a variable,
// and parallel links part of their own accord. "Across" is the direction within a layer.

/** Each variable's rank. Arcs are taken in order of importance, and one that would close a cycle is turned round. */
function rankVariables(count, arcs) {
  const after = range(count).map(() => []), before = range(count).map(() => []);
  function reaches(from, to, seen = new Set()) {
    return from === to || (!seen.has(from) && seen.add(from) && after[from].some(next => reaches(next, to, seen)));
  }
  for (const arc of arcs) {
    const [from, to] = reaches(arc.to, arc.from) ? [arc.to, arc.from] : [arc.from, arc.to];
    after[from].push(to);
    before[to].push(from);
  }

  const ranks = [];
  const depth = node => ranks[node] ??= Math.max(-1, ...before[node].map(depth)) + 1;
  // A variable with more links out than in moves up to its nearest effect, which shortens them in sum.
  for (const node of range(count).sort((a, b) => depth(b) - depth(a))) {
    if (after[node].length > before[node].length) ranks[node] = Math.min(...after[node].map(depth)) - 1;
  }
  return range(count).map(depth);
}

function crossings(layers) {
  return sum(layers, layer => {
    const ends = layer.flatMap(point => point.next.map(next => next.order).sort((a, b) => a - b));
    let count = 0;
    for (let i = 0; i < ends.length; i++) for (let j = 0; j < i; j++) count += ends[j] > ends[i];
    return count;
  });
}

const meanOf = (points, field, otherwise) => points.length ? sum(points, point => point[field]) / points.length : otherwise;

/** Sorts each layer by its neighbours' mean place, sweeping to and fro, and keeps the order with the fewest crossings. */
function untangle(layers) {
  const number = layer => layer.forEach((point, order) => point.order = order);
  let best, fewest = Infinity;
  layers.forEach(number);
  for (let sweep = 0; sweep < 24 && fewest > 0; sweep++) {
    const [side, order] = sweep % 2 ? ['next', [...layers].reverse()] : ['previous', layers];
    for (const layer of order) {
      // Points with no neighbour on that side keep their places.
      const linked = layer.filter(point => point[side].length)
        .sort((a, b) => meanOf(a[side], 'order') - meanOf(b[side], 'order'));
      layer.forEach((point, i) => layer[i] = point[side].length ? linked.shift() : point);
      number(layer);
    }
    const count = crossings(layers);
    if (count < fewest) [best, fewest] = [layers.map(layer => [...layer]), count];
  }
  return best;
}

/** Puts a layer's points as near their neighbours as their order and sizes allow: isotonic regression, by pooling. */
function settle(layer, room) {
  const pools = [];
  let used = 0;
  for (const point of layer) {
    point.offset = used + point.size / 2;
    used += point.size;
    let pool = { points: [point], total: meanOf([...point.previous, ...point.next], 'across', point.across) - point.offset };
    while (pools.length && pools.at(-1).total / pools.at(-1).points.length > pool.total / pool.points.length) {
      const last = pools.pop();
      pool = { points: [...last.points, ...pool.points], total: last.total + pool.total };
    }
    pools.push(pool);
  }
  for (const { points, total } of pools) {
    for (const point of points) point.across = clamp(total / points.length, 0, room - used) + point.offset;
  }
}

/**
 * @param sizes the room that each variable takes across
 * @param arcs `{ from, to, size, labelSize }`, the most important first
 * @returns `nodes`, and `routes` from each arc's cause to its effect, as points `{ layer, across }`; the number of
 *   `layers`; and the `room` across
 */
function layOut(sizes, arcs) {
  const ranks = rankVariables(sizes.length, arcs), layers = range(2 * Math.max(0, ...ranks) + 1).map(() => []);
  function place(layer, size) {
    layers[layer].push({ layer, size, across: 0, previous: [], next: [] });
    return layers[layer].at(-1);
  }

  const nodes = sizes.map((size, i) => place(2 * ranks[i], size));
  const routes = arcs.map(({ from, to, size, labelSize }) => {
    const [first, last] = [nodes[from], nodes[to]].sort((a, b) => a.layer - b.layer), span = last.layer - first.layer;
    const labelled = 2 * Math.floor(span / 4);
    const route = [first, ...range(span - 1).map(i => place(first.layer + 1 + i, i === labelled ? labelSize : size)), last];
    route[labelled + 1].labelled = true;
    route.slice(1).forEach((point, i) => {
      route[i].next.push(point);
      point.previous.push(route[i]);
    });
    return first === nodes[from] ? route : route.reverse();
  });

  const ordered = untangle(layers), room = Math.max(...ordered.map(layer => sum(layer, point => point.size)));
  for (const point of ordered.flat()) point.across = room / 2;
  for (let round = 0; round < 30; round++) ordered.forEach(layer => settle(layer, room));
  return { nodes, routes, layers: layers.length, room };
}
