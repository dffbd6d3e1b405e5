// What several variables share, and is therefore no link between them: hidden causes and events.

const MOST_EVENTS = 4, EVENT_COLOUR = '#cc79a7';

const EVENT_NAMES = { shock: 'shared shock', turbulence: 'shared turbulence', break: 'shared break' };

function drivesText({ links }) {
  const moved = sign => links.filter(link => prevailingSign(link) === sign).map(link => link.effect);
  const clauses = [[1, 'raises'], [-1, 'lowers'], [0, 'affects']].filter(([sign]) => moved(sign).length > 0);
  return `A rise in it ${clauses.map(([sign, verb]) => `${verb} ${variableList(moved(sign))}`).join(', and ')}.`;
}

/** A sentence for some events of one kind. */
function eventsText(events) {
  const [{ kind, variables }] = events;
  const alike = events.every(event => JSON.stringify(event.variables) === JSON.stringify(variables));
  const where = alike ? variableList(variables) : 'several variables', many = events.length > 1;
  const opening = {
    shock: `${many ? 'Shocks' : 'A shock'} hit ${where} `,
    turbulence: `Surprises were unusually large in ${where} `,
    break: `The level shifted in ${where} `,
  }[kind];
  const dates = events.map(event => bold(periodText(event)));
  const others = dates.length > MOST_EVENTS + 1 ? dates.splice(MOST_EVENTS).length : 0;
  return [opening, listed([...dates, ...others ? [`at ${others} other times`] : []]), '. '];
}

/** An item of the findings for each hidden cause, and one for all the events. */
function sharedFindings({ hidden, events, times }) {
  const kinds = Object.keys(EVENT_NAMES).map(kind => events.filter(event => event.kind === kind)).filter(own => own.length > 0);
  return [
    hidden.map(cause => html('li', {},
      html('p', {}, 'A series that is not in the data, ', html('a', { href: '#hidden' }, bold(cause.name)),
        ', seems to drive several variables. ', drivesText(cause)),
      sparkline(times, cause.band, false))),
    events.length > 0 && html('li', {}, html('p', {},
      kinds.map(eventsText), 'What strikes many variables at once is no evidence of a link between them.')),
  ];
}

/** Tints the events that fall within a chart, and rules a line at a break. It asks for no room of its own. */
function eventMark(events) {
  function draw(x, _y, { left, right, top, bottom }) {
    return events.filter(({ from, to }) => x(to) >= left && x(from) <= right).map(event => {
      const [from, to] = [x(event.from) - 1.5, x(event.to) + 1.5].map(at => clamp(at, left, right));
      return svg('g', { class: 'event' }, svg('title', {}, `${EVENT_NAMES[event.kind]} ${periodText(event)}`),
        event.kind === 'break' ? moved(x(event.from), 0, breakLine(top, bottom))
          : box(from, top, to - from, bottom - top, EVENT_COLOUR, { 'fill-opacity': eventOpacity(event.kind) }));
    });
  }
  return { xs: [], ys: [], draw };
}

const eventOpacity = kind => kind === 'shock' ? 0.7 : 0.25;

const breakLine = (top, bottom) => stroke(0, top, 0, bottom, EVENT_COLOUR, { 'stroke-width': 2, 'stroke-dasharray': '4 2' });

/** A chart's options, with the events that fall within its times drawn behind its marks and named in its key. */
function withEvents(events, times, { marks, key = [], ...options }) {
  const within = events.filter(({ from, to }) => to >= times[0] && from <= times.at(-1));
  const entries = [...new Set(within.map(event => event.kind))].map(kind =>
    [kind === 'break' ? moved(16, 0, breakLine(-6, 6)) : areaSample(EVENT_COLOUR, eventOpacity(kind)), EVENT_NAMES[kind]]);
  return { ...options, marks: [eventMark(within), ...marks], key: [...key, ...entries] };
}

function showHiddenCauses({ hidden, events, times }) {
  const marks = band =>
    [bandMark(times, band, COLOURS.muted, 0.25), lineMark(times, band.mean, COLOURS.ink, { 'stroke-width': 1 })];
  showGallery('hidden', 'hidden-paths', hidden, cause => figure(
    `Path of ${cause.name}`,
    width => pathChart(width, times, cause.band, marks(cause.band), { events }),
    note(drivesText(cause))));
}
