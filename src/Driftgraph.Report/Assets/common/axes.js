// An axis is `{ label(value), ticks(from, to, most) }`: how to name one value, and where to mark a range of them.

const DAY = 86_400_000;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** The least of 1, 2 or 5 times a power of ten that is at least `least`. */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find(factor => factor * power >= least);
}

function multiples(step, from, to) {
  const first = Math.ceil(from / step - 1e-9);
  return range(clamp(Math.floor(to / step + 1e-9) - first + 1, 0, 100)).map(i => (first + i) * step);
}

function numberAxis(leastStep = 0) {
  return {
    label: value => value.toLocaleString('en-US', { maximumFractionDigits: 6 }),
    ticks(from, to, most) {
      const step = roundStep(Math.max(leastStep, (to - from) / most));
      return multiples(step, from, to).map(value => ({ value, text: rounded(value, step * 1.01, 1) }));
    },
  };
}

/** Dates, named to the precision of the data's frequency. They carry no zone, so all are treated as UTC. */
function dateAxis(frequency) {
  const day = date => `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
  const month = date => `${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
  const clock = date => date.toISOString().slice(11, 23).replace(/(:00)?\.000$/, '');
  const name = {
    annual: date => `${date.getUTCFullYear()}`,
    quarterly: date => `${date.getUTCFullYear()}\u00a0Q${Math.floor(date.getUTCMonth() / 3) + 1}`,
    monthly: month,
  }[frequency] ?? (date => `${day(date)} ${date.getUTCFullYear()}${date % DAY ? ` ${clock(date)}` : ''}`);

  // No tick falls between two rows of a calendar's frequency.
  const monthsApart = { annual: 12, quarterly: 3, monthly: 1 }[frequency] ?? 0;

  function byMonths(from, to, least) {
    const step = [1, 2, 3, 6].find(months => months >= least) ?? 12 * Math.max(1, roundStep(least / 12));
    const count = time => 12 * new Date(time).getUTCFullYear() + new Date(time).getUTCMonth();
    return multiples(step, count(from), count(to))
      .map(months => new Date(new Date(0).setUTCFullYear(Math.floor(months / 12), months % 12)))
      .filter(date => date >= from)
      .map(date => ({ value: +date, text: step >= 12 ? `${date.getUTCFullYear()}` : (monthsApart ? name : month)(date) }));
  }

  function byDuration(from, to, least) {
    const seconds = [1, 5, 15, 30, 60, 300, 900, 1800, 3600, 10_800, 21_600, 43_200, ...[1, 2, 7, 14].map(days => days * 86_400)];
    const step = least < 500 ? roundStep(Math.max(1, least)) : 1000 * seconds.find(candidate => 1000 * candidate >= least);
    return multiples(step, from, to).map(value => ({ value, text: (value % DAY ? clock : day)(new Date(value)) }));
  }

  return {
    label: value => name(new Date(value)),
    ticks(from, to, most) {
      const least = (to - from) / most;
      return monthsApart > 0 || least > 14 * DAY
        ? byMonths(from, to, Math.max(monthsApart, least / (30.4 * DAY)))
        : byDuration(from, to, least);
    },
  };
}

/** The straight-line map from a domain to pixels, with its `invert`. */
function scale([from, to], [start, end]) {
  const map = value => Math.round(10 * (start + (end - start) * (value - from) / (to - from))) / 10;
  return Object.assign(map, { invert: pixel => from + (to - from) * (pixel - start) / (end - start) });
}

/** A range widened by a share of its length each way. A single value gets some room too. */
function padded([from, to], share) {
  const margin = to - from > 1e-12 * Math.abs(to) ? share * (to - from) : Math.abs(to) / 100 || 1;
  return [from - margin, to + margin];
}
