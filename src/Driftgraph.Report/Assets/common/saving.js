// Saves a figure's drawing as a file, with its title and a margin.

function standalone(title, shown) {
  const margin = 16, heading = 28, { width, height } = shown.viewBox.baseVal;
  const outer = [Math.max(width, textWidth(title, 15, 600)) + 2 * margin, height + heading + 2 * margin].map(Math.ceil);
  const page = drawing(
    ...outer,
    box(0, 0, ...outer, COLOURS.paper),
    words(margin, margin + 8, title, 'start', { fill: COLOURS.ink, 'font-size': 15, 'font-weight': 600 }),
    moved(margin, margin + heading, [...shown.cloneNode(true).children]));
  // XML has no way to write most control characters.
  const text = new XMLSerializer().serializeToString(page).replace(/[\0-\x08\v\f\x0e-\x1f]/g, '\ufffd');
  return { size: outer, file: new Blob([text], { type: 'image/svg+xml' }) };
}

function download(file, title, extension) {
  const name = title.replaceAll('→', 'to').replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '') || 'figure';
  const href = URL.createObjectURL(file);
  html('a', { href, download: `${name}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const saveSvg = (title, shown) => download(standalone(title, shown).file, title, 'svg');

async function savePng(title, shown) {
  const { size: [width, height], file } = standalone(title, shown);
  // Three times the screen's pixels is about 300 to the inch; browsers refuse canvases much past 4,096 squared.
  const zoom = Math.min(3, 4096 / Math.sqrt(width * height));
  const image = html('img', { src: URL.createObjectURL(file) });
  await image.decode();
  const canvas = html('canvas', { width: Math.round(zoom * width), height: Math.round(zoom * height) });
  canvas.getContext('2d').drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  canvas.toBlob(png => download(png, title, 'png'));
}
