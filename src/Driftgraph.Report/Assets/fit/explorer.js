// The graph with its time slider, and the path of the chosen link.

const MOST_LINKS_DRAWN = 120, PLAY_SECONDS = 12;

function showExplorer(recording) {
  const { times, links } = recording;
  const state = { index: clearestTime(recording), link: links[0], network: null, path: null };
  const slider = html('input', {
    type: 'range', min: 0, max: times.length - 1, 'aria-label': 'Time', input: () => moveTo(+slider.value),
  });
  const time = html('output');
  const linkChooser = chooser('Path of', links.map(edgeName), i => chooseLink(links[i]));
  const variableChooser = chooser('Links of', ['all variables', ...graph.variables], i => focusOn(graph.variables[i - 1]));

  function moveTo(index) {
    const text = when(times[slider.value = state.index = index]);
    slider.setAttribute('aria-valuetext', time.textContent = text);
    state.network?.update(index, state.link, report.recordings.length > 1 ? `${recording.name}, ${text}` : text);
    state.path?.point(index);
  }

  function chooseLink(link) {
    state.link = link;
    linkChooser.control.selectedIndex = links.indexOf(link);
    show('chosen', figure(edgeName(link), width => {
      state.path = Object.assign(strengthChart(width, link, recording, 240), { onpick: moveTo });
      moveTo(state.index);
      return state.path;
    }, note(periodsText(link), ' ', evidenceText(link))));
  }

  function focusOn(name) {
    variableChooser.control.selectedIndex = graph.variables.indexOf(name) + 1;
    const touching = links.filter(link => name == null || link.cause === name || link.effect === name);
    const between = touching.filter(link => !isOwnLag(link));
    const drawn = [...between.slice(0, MOST_LINKS_DRAWN), ...touching.filter(isOwnLag)];
    const variables = graph.variables.filter(other =>
      name == null || other === name || drawn.some(link => link.cause === other || link.effect === other));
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
    }, between.length > MOST_LINKS_DRAWN
      && note(`The strongest ${MOST_LINKS_DRAWN} of ${between.length} links are drawn. Choose a variable to see its own.`)));
  }

  show('graph-controls', links.length > 0 && [variableChooser, linkChooser]);
  show('timebar', playButton(slider, moveTo), slider, time);
  byId('timebar').hidden = !links.some(link => link.drifting);
  byId('chosen').hidden = links.length === 0;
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

function evidenceText(link) {
  if (link.probability == null) return null;
  const drift = link.driftProbability == null ? '' : `, and that its strength changes, ${probability(link.driftProbability)}`;
  return `The probability that the link exists is ${probability(link.probability)}${drift}.`;
}
