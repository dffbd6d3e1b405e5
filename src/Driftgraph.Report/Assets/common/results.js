// The results that the page carries, and the packed numbers in them.

const report = JSON.parse(document.getElementById('results').textContent);

function bytesOf(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.buffer;
}

const unpack = base64 => new Float64Array(bytesOf(base64));

/** Estimates as `{ mean, lower, upper }` arrays in the data's units. A value over `unit` is in standard deviations. */
function unpackBand({ unit, values }) {
  const numbers = new Float32Array(bytesOf(values));
  const part = offset => Float64Array.from({ length: numbers.length / 3 }, (_, i) => unit * numbers[3 * i + offset]);
  return { unit, mean: part(0), lower: part(1), upper: part(2) };
}

/** The estimate at an index. A constant has one estimate for all. */
function estimateAt(band, index) {
  const i = Math.min(index, band.mean.length - 1);
  return { mean: band.mean[i], lower: band.lower[i], upper: band.upper[i] };
}

/** 1 or -1 if an estimate's interval lies wholly on that side of zero, else 0. */
const clearSign = ({ lower, upper }) => lower > 0 ? 1 : upper < 0 ? -1 : 0;

const range = count => Array.from({ length: count }, (_, i) => i);

const sum = (items, of = item => item) => items.reduce((total, item) => total + of(item), 0);

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** The least and greatest finite number in some arrays. */
function extent(...arrays) {
  let least = Infinity, greatest = -Infinity;
  for (const array of arrays) {
    for (const value of array) {
      if (Number.isFinite(value)) [least, greatest] = [Math.min(least, value), Math.max(greatest, value)];
    }
  }
  return least <= greatest ? [least, greatest] : [0, 0];
}

/** The index of the value nearest to `target` in an increasing array. */
function nearest(values, target) {
  let low = 0, high = values.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] < target) low = middle;
    else high = middle;
  }
  return target - values[low] <= values[high] - target ? low : high;
}
