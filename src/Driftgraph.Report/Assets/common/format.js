// Numbers and lists as a person wants to read them.

const whole = number => number.toLocaleString('en-US');

const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

const timesOver = count => ['once', 'twice'][count - 1] ?? counted(count, 'time');

const percent = share => `${+(100 * share).toFixed(1)}%`;

const roundPercent = share => share > 0 && share < 0.005 ? 'under 1%' : `${Math.round(100 * share)}%`;

const probability = p => p == null ? '–' : p > 0.99 ? '>0.99' : p < 0.01 ? '<0.01' : p.toFixed(2);

function withDecimals(value, decimals) {
  const places = Math.max(decimals, 0), digits = clamp(Math.floor(Math.log10(Math.abs(value))) + decimals, 0, 15);
  const text = decimals > 6 || Math.abs(value) >= 1e9
    ? value.toExponential(digits).replace('e+', 'e').replace(/^0e0$/, '0')
    : value.toLocaleString('en-US', { minimumFractionDigits: places, maximumFractionDigits: places });
  return text.replace(/^-(?=[0.]*$)/, '').replaceAll('-', '−');
}

/** A number to the decimal place that gives `yardstick` so many digits. */
const rounded = (value, yardstick = value, digits = 2) =>
  withDecimals(value, yardstick ? digits - 1 - Math.floor(Math.log10(Math.abs(yardstick))) : 0);

function signed(value, yardstick, digits) {
  const text = rounded(value, yardstick, digits);
  return value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

/** An estimate and its interval, to the precision that the interval warrants. */
function withInterval({ mean, lower, upper }, unit = '') {
  const yardstick = Math.min(upper - lower, Math.max(Math.abs(mean), (upper - lower) / 5)) || mean;
  const [middle, from, to] = [mean, lower, upper].map(value => rounded(value, yardstick) + unit);
  return `${middle} (${from} to ${to})`;
}

/** Items joined as in "a, b and c", with those past `most` counted. They may be text or elements. */
function listed(items, most = 8) {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} others`] : items;
  return shown.flatMap((item, i) => i === 0 ? [item] : [i === shown.length - 1 ? ' and ' : ', ', item]);
}

function shortened(text, most) {
  const letters = [...text], head = Math.ceil(most * 0.6);
  return letters.length > most ? [...letters.slice(0, head), '…', ...letters.slice(head + 1 - most)].join('') : text;
}
