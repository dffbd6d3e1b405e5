// Builds elements. Text only ever becomes a text node, so no name in the data can turn into markup.

const byId = id => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter(child => child != null && child !== false));
  return element;
}

/** An HTML element. An attribute whose value is a function listens for the event of that name. */
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** Replaces what the element with this id holds. */
function show(id, ...children) {
  byId(id).replaceChildren();
  fill(byId(id), {}, children);
}

const bold = text => html('b', {}, text);

const note = (...children) => html('p', { class: 'note' }, children);

/** A labelled list of choices, which tells `choose` the index of the one picked. */
function chooser(caption, choices, choose, selected = 0) {
  const options = choices.map(text => html('option', {}, text));
  const select = html('select', { change: () => choose(select.selectedIndex) }, options);
  select.selectedIndex = selected;
  return html('label', { hidden: choices.length < 2 ? '' : null }, `${caption} `, select);
}

/** Fills `container` a batch at a time, so that a large model opens as quickly as a small one. */
function inBatches(container, items, size, render) {
  let shown = 0;
  const button = html('button', { click: showMore }), remark = html('span');
  const footer = html('p', { class: 'more note' }, button, remark);
  function showMore() {
    container.append(...items.slice(shown, shown += size).map(render));
    footer.hidden = shown >= items.length;
    button.textContent = `Show ${Math.min(size, items.length - shown)} more`;
    remark.textContent = `The first ${shown} of ${whole(items.length)} are shown.`;
  }
  showMore();
  return footer;
}

/** Figures in rows of three, or of two where that leaves no gap. */
function gallery(items, render) {
  const grid = html('div', { class: [1, 2, 4].includes(items.length) ? 'grid pairs' : 'grid' });
  return [grid, inBatches(grid, items, 12, render)];
}

/** A table with a row for each item. A column is `{ heading, cell: item => content, numeric }`. */
function table(columns, items) {
  const style = column => ({ class: column.numeric ? 'number' : null });
  const body = html('tbody');
  const head = html('thead', {}, html('tr', {}, columns.map(column => html('th', style(column), column.heading))));
  const row = item => html('tr', {}, columns.map(column => html('td', style(column), column.cell(item))));
  return [html('div', { class: 'scroll' }, html('table', {}, head, body)), inBatches(body, items, 20, row)];
}
