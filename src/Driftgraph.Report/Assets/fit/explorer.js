// The graph with its time slider, and the path of the chosen link.

const LINK_LIMITS = [30, 60, 120], PLAY_SECONDS = 12, CLOSE_UP = 500, CROWDED = 40;

function showExplorer(recording) {
  const { times, noun, hidden } = recording, names = [...graph.variables, ...hidden.map(cause => cause.name)];
  const hiddenLinks = hidden.flatMap(cause => cause.links), links = [...recording.links, ...hiddenLinks];
  const lines = [...recording.links, ...barePairs(recording.links), ...hiddenLinks];
  const layers = [
    ['everything', lines],
    ...[
      [`${noun}s alone`, lines.filter(link => !link.pair && !isHidden(link.cause))],
      ['pairs that move together', lines.filter(link => link.pair)],
      ['hidden causes', hiddenLinks],
    ].filter(([, own]) => own.length > 0 && own.length < lines.length),
  ];
  const count = lines.filter(link => !isOwnLag(link)).length, moving = links.some(link => link.drifting);
  const long = moving && times.length > 4 * CLOSE_UP;
  const state = {
    index: clearestTime(recording), link: links[0], variable: null, limit: 60, span: long ? CLOSE_UP : times.length,
    layer: count > CROWDED && layers.length > 1 ? 1 : 0, first: 0, network: null, path: null,
  };
  const slider = html('input', {
    type: 'range', min: 0, max: times.length - 1, 'aria-label': 'Time', input: () => moveTo(+slider.value),
  });
  const time = html('output');
  const linkChooser = chooser('Path of', links.map(edgeName), i => chooseLink(links[i]));
  const variableChooser = chooser('Links of', ['all variables', ...names], i => focusOn(names[i - 1]));
  const limits = [...new Set(LINK_LIMITS.map(limit => Math.min(limit, count)))];
  const limitChooser = chooser('Draw', limits.map(limit => `${limit < count ? 'the strongest' : 'all'} ${limit} ${noun}s`), i => {
    state.limit = limits[i];
    focusOn(state.variable);
  }, limits.indexOf(Math.min(state.limit, count)));
  const layerChooser = chooser('With', layers.map(([name]) => name), i => {
    state.layer = i;
    focusOn(null);
  }, state.layer);
  const spanChooser = chooser('Over', ['the times near the slider', 'the whole period'], i => {
    state.span = [CLOSE_UP, times.length][i];
    chooseLink(state.link);
  });

  function moveTo(index) {
    const text = when(times[slider.value = state.index = index]);
    slider.setAttribute('aria-valuetext', time.textContent = text);
    state.network?.update(index, state.link, [recording.name, moving && text].filter(Boolean).join(', '));
    if (index >= state.first && index < state.first + state.span) state.path?.point(index - state.first);
    else if (state.link) chooseLink(state.link);
  }

  function chooseLink(link) {
    state.link = link;
    linkChooser.control.selectedIndex = links.indexOf(link);
    const first = state.first = clamp(state.index - (state.span >> 1), 0, times.length - state.span);
    const part = values => values.length > 1 ? values.subarray(first, first + state.span) : values;
    state.path = null;
    if (link.curve && !link.drifting) return show('chosen', curveFigure(link, 240, evidenceText(link, noun)));
    show('chosen', figure(edgeName(link), width => {
      state.path = strengthChart(width, link, times, 240, part);
      state.path.onpick = index => moveTo(first + index);
      moveTo(state.index);
      return state.path;
    }, note(periodsText(link), ' ', evidenceText(link, noun))));
  }

  function focusOn(name) {
    state.variable = name;
    variableChooser.control.selectedIndex = names.indexOf(name) + 1;
    const touching = name == null ? layers[state.layer][1] : lines.filter(link => link.cause === name || link.effect === name);
    const between = touching.filter(link => !isOwnLag(link));
    const drawn = [...between.slice(0, state.limit), ...touching.filter(isOwnLag)];
    const variables = names.filter(other =>
      (name == null && !isHidden(other)) || other === name
        || drawn.some(link => link.cause === other || link.effect === other));
    const actions = {
      chooseLink(link) {
        chooseLink(link);
        // Under a large graph the path would otherwise change out of sight.
        requestAnimationFrame(() => byId('chosen').scrollIntoView({ block: 'nearest' }));
      },
      chooseVariable: other => focusOn(other === name ? null : other),
    };
    byId('explorer').classList.toggle('wide', variables.length > 8 || links.length === 0);
    show('network', figure(name == null ? 'Causal graph' : `Links of ${name}`, width => {
      state.network = drawNetwork(width, variables, drawn, actions);
      moveTo(state.index);
      return state.network;
    }, between.length > state.limit
      && note(`The strongest ${state.limit} of ${between.length} ${noun}s are drawn. Choose a variable to see its own.`),
    name == null && state.layer > 0 && note('The list above adds the other findings. A variable’s own view has them all.')));
  }

  show('graph-controls', lines.length > 0 && [variableChooser, layerChooser, limitChooser, linkChooser, long && spanChooser]);
  show('timebar', playButton(slider, moveTo), slider, time);
  byId('timebar').hidden = byId('slider-guide').hidden = !moving;
  byId('chosen').hidden = byId('graph-guide').hidden = links.length === 0;
  focusOn(null);
  if (links.length > 0) chooseLink(links[0]);
}

/** The last of the times at which most links are clear. The very end of the data, where bands are widest, says least. */
function clearestTime({ times, links }) {
  const drifting = links.filter(link => link.drifting);
  const counts = times.map((_, i) => sum(drifting, link => Math.abs(clearSign(estimateAt(link.band, i)))));
  return counts.lastIndexOf(extent(counts)[1]);
}

/** Runs the slider to its end: from where it stands or, if that is the end, from the start. */
function playButton(slider, moveTo) {
  const button = html('button', { click: () => timer ? stop() : play() }, 'Play');
  let timer = null;
  function stop() {
    clearInterval(timer);
    [timer, button.textContent] = [null, 'Play'];
  }

  function play() {
    const last = +slider.max, start = +slider.value % last, began = performance.now();
    button.textContent = 'Pause';
    timer = setInterval(() => {
      const index = Math.min(last, start + Math.floor(last * (performance.now() - began) / (1000 * PLAY_SECONDS)));
      if (slider.isConnected) moveTo(index);
      if (index === last || !slider.isConnected) stop();
    }, 40);
  }

  slider.addEventListener('input', stop);
  return button;
}

function evidenceText(link, noun) {
  if (link.probability == null) return null;
  const drift = link.driftProbability == null ? '' : `, and that its strength changes, ${probability(link.driftProbability)}`;
  return link.pair
    ? `The probability that the two belong together is ${probability(link.probability)}. ${OPEN_QUESTIONS[link.pair.kind]} `
      + `The slope drawn is that of ${link.effect} on ${link.cause}.`
    : `The probability that the ${noun} exists is ${probability(link.probability)}${drift}.`;
}
