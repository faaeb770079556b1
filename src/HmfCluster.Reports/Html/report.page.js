// Fills the page and connects its controls. Users' text only ever goes in as textContent.

const byId = id => document.getElementById(id);
const maps = await Promise.all(report.maps.map(LatticeMap.unpack));
const [chart, tip, slider] = ['map', 'tip', 'slider'].map(byId);
const whole = map => ({ x: map.m0.extent, y: map.energy.extent });
let shown = maps[0];
let colouring = byValue(shown);

function add(parent, tag, text = '') {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
}

function fillTable(table, rows) {
  rows.forEach((cells, index) => {
    const line = add(table, 'tr');
    cells.forEach(cell => add(line, index === 0 ? 'th' : 'td', cell));
  });
}

function describeSweep() {
  for (const map of maps) {
    map.counts = report.statuses.map(() => 0);
    map.status.forEach(code => map.counts[code]++);
    add(byId('choice'), 'option', map.name);
  }
  const total = count => maps.reduce((sum, map) => sum + count(map), 0).toLocaleString('en');
  const unfinished = total(map => map.counts.at(-1));
  document.title = `${report.title}: hmf report`;
  byId('title').textContent = report.title;
  byId('summary').textContent = `Phase diagrams of the HMF model: ${total(map => map.i.length)} points, ` +
    `${unfinished === '0' ? 'all finished' : `${unfinished} unfinished`}. Written by hmf ${report.version}.`;
  byId('sweep').textContent = report.sweep;
  fillTable(byId('maps'), [
    ['name', 'method', 'numerics', 'points', ...report.statuses.map(status => status.name)],
    ...maps.map(map => [map.name, map.method, map.numerics, map.i.length, ...map.counts]),
  ]);
  const rounded = (cell, column) => (column > 5 && cell !== '' ? Number(cell).toPrecision(3) : cell);
  fillTable(byId('statistics'), report.statistics.map((cells, index) => (index === 0 ? cells : cells.map(rounded))));
  byId('comparisons').hidden = report.statistics.length === 1;
}

function addKey(text, style) {
  const key = add(byId('keys'), 'li');
  Object.assign(add(key, 'span').style, style);
  key.append(text);
}

function cutAt(m0) {
  slider.value = Math.round(shown.m0.index(m0) / shown.fine);
  byId('held').textContent = shown.m0.text(slider.value * shown.fine);
  return drawCut(byId('cut'), maps, byId('held').textContent);
}

/** Lists the colourings that this map has, and keeps the choice if it is among them. */
function chooseColouring(map) {
  const offers = new Map([['m_qss', () => byValue(map)]]);
  if (map.error.some(error => !Number.isNaN(error))) offers.set('error', () => byError(map));
  for (const other of maps.filter(other => other !== map)) offers.set(`difference from ${other.name}`, () => byDifference(map, other));
  const menu = byId('colouring');
  const choice = offers.has(menu.value) ? menu.value : 'm_qss';
  menu.replaceChildren(...[...offers.keys()].map(name => new Option(name, name, false, name === choice)));
  return offers.get(choice)();
}

async function show(map, view, m0) {
  shown = map;
  colouring = chooseColouring(map);
  slider.max = map.m0.values.length - 1;
  byId('keys').replaceChildren();
  addKey('ε = 1/6', { background: report.hotLine, height: '2px', verticalAlign: 'middle' });
  report.statuses.forEach(({ name, colour }, code) => {
    if (code === doubtful && colouring.hidesTint) return;
    if (code > 0 && map.counts[code] > 0) addKey(code === doubtful ? `${name} (tinted)` : name, { background: colour });
  });
  if (colouring.dotsUndecided && map.undecided.includes(1)) {
    addKey('phase undecided', { background: `radial-gradient(circle, ${report.undecided} 1.5px, ${report.ramp[50]} 2px)` });
  }
  if (colouring.isEmpty) addKey('These two maps share no point.', { display: 'none' });
  await Promise.all([drawMap(chart, map, colouring, view), cutAt(m0)]);
}

function rowUnder({ points: [{ x, y }] }) {
  return colouring.rowAt(shown.m0.index(x), shown.energy.index(y));
}

function showTip(hover) {
  const row = rowUnder(hover);
  tip.hidden = row < 0;
  if (row < 0) return;
  tip.textContent = [
    `m₀ = ${shown.m0.text(shown.i[row])}, ε = ${shown.energy.text(shown.j[row])}`,
    !Number.isNaN(shown.value[row]) && `m_qss = ${shown.value[row].toFixed(5)}`,
    !Number.isNaN(shown.error[row]) && `error = ${shown.error[row].toPrecision(2)}`,
    colouring.line(row),
    shown.undecided[row] && 'phase undecided',
    `status: ${report.statuses[shown.status[row]].name}`,
    shown.notes[shown.note[row]],
  ].filter(Boolean).join('\n');
  tip.style.left = `${Math.min(hover.event.clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
  tip.style.top = `${Math.min(hover.event.clientY + 14, innerHeight - tip.offsetHeight - 4)}px`;
}

function pick(click) {
  const row = rowUnder(click);
  if (row < 0) return;
  byId('command').textContent = shown.command(row);
  byId('copy').disabled = false;
  cutAt(shown.m0.coordinate(shown.i[row]));
}

const currentView = () => ({ x: chart.layout.xaxis.range, y: chart.layout.yaxis.range });

describeSweep();
await show(shown, whole(shown), shown.m0.values[shown.m0.values.length >> 1]);
chart.on('plotly_hover', showTip);
chart.on('plotly_unhover', () => { tip.hidden = true; });
chart.on('plotly_click', pick);
chart.on('plotly_doubleclick', () => drawMap(chart, shown, colouring, whole(shown)));
chart.on('plotly_relayout', change => drawMap(chart, shown, colouring, change['xaxis.autorange'] ? whole(shown) : currentView()));
slider.addEventListener('input', () => cutAt(shown.m0.values[slider.value]));
byId('choice').addEventListener('change', ({ target }) => {
  // Maps of one plane keep the zoom, so that switching between them compares them.
  const next = maps[target.selectedIndex];
  const samePlane = JSON.stringify(whole(next)) === JSON.stringify(whole(shown));
  show(next, samePlane ? currentView() : whole(next), Number(byId('held').textContent));
});
byId('colouring').addEventListener('change', () => show(shown, currentView(), Number(byId('held').textContent)));
byId('copy').addEventListener('click', () => {
  getSelection().selectAllChildren(byId('command'));
  navigator.clipboard?.writeText(byId('command').textContent);
});
document.body.dataset.ready = 'true';
