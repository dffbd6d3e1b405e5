// Each season's shape over one period.

const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];

/** For each of the calendar's cycles, its adjective and the name of the part of it in which a date falls. */
const CYCLES = {
  day: { adjective: 'daily', part: date => `${date.getUTCHours()}:00` },
  week: { adjective: 'weekly', part: date => WEEKDAYS[date.getUTCDay()] },
  year: {
    adjective: 'yearly',
    part: date => report.frequency === 'quarterly' ? `Q${Math.floor(date.getUTCMonth() / 3) + 1}` : MONTHS[date.getUTCMonth()],
  },
};

const seasonName = ({ cycle, period }) =>
  cycle ? `${CYCLES[cycle].adjective} season` : `season of ${+period.toFixed(2)} ${STEP}s`;

/** An axis of places in a period. Those of the calendar are marked where a new hour, day or month begins. */
function seasonAxis({ cycle, places, times }) {
  if (!cycle) return { ...numberAxis(1), label: place => `${STEP} ${place}` };
  const parts = Array.from(times, time => CYCLES[cycle].part(new Date(time)));
  const starts = parts.map((text, i) => ({ text, value: places[i] })).filter(({ text }, i) => text !== parts[i - 1]);
  const hour = i => cycle === 'week' && places.length > 7 ? ` ${CYCLES.day.part(new Date(times[i]))}` : '';
  return {
    label: place => parts[places.indexOf(place)] + hour(places.indexOf(place)),
    ticks: (_from, _to, most) => starts.filter((_, i) => i % Math.ceil(starts.length / (1.6 * most)) === 0),
  };
}

function seasonFigure(season) {
  const { variable, cycle, drifting, fromData, places, band } = season, axis = seasonAxis(season);
  const [low, high] = extent(band.mean);
  const at = value => `${axis.label(places[band.mean.indexOf(value)])}, ${signed(value, high - low)}`;
  const meaning = fromData
    ? `The data’s average distance from their mean over a whole period${drifting ? '; the pattern changes slowly' : ''}.`
    : `The season’s direct push${drifting ? ' at the end of the data' : ''}. The variable’s past and its causes add to it.`;
  return figure(`${asFitted(variable)}: ${seasonName(season)}`, width => chart(width, {
    marks: [bandMark(places, band, COLOURS.positive), lineMark(places, band.mean, COLOURS.positive)],
    axis,
    zero: true,
    xPadding: 0.02,
    xTitle: cycle ? null : `${STEP} in the period, counted from the start of the data`,
    yTitle: fromData ? 'above or below average' : 'direct push',
    readout: { xs: places, text: i => `${axis.label(places[i])}: ${withInterval(estimateAt(band, i))}` },
  }), note(`${meaning} Highest: ${at(high)}. Lowest: ${at(low)}.`));
}

const showSeasons = ({ seasons }) => showGallery('seasons', 'season-charts', seasons, seasonFigure);
