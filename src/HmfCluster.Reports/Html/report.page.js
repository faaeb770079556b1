// Connects the page's controls to the reader's choices, and draws all that follows from those.

/** Two clicks within so many milliseconds are a double-click. */
const doubleClickTime = 400;

let choices = choicesIn(location.hash);
let scene;

/** The heatmap is sampled again only when its view has changed. */
let plane = {};

/** Changes some choices, and with them the address and the page. */
function choose(changes) {
  choices = { ...choices, ...changes };
  history.replaceState(null, '', addressOf(choices));
  return show();
}

async function show() {
  document.body.dataset.ready = 'false';
  scene = sceneOf(choices);
  const { map, cut, curve } = scene.views;
  byId('plane').hidden = !map;
  byId('line').hidden = !cut;
  byId('against').hidden = !curve;
  showControls();
  const shown = scene;
  await Promise.all([map && showPlane(map), cut && showCurves('cut'), curve && showCurves('curve'), showPoint()]);
  if (shown === scene) document.body.dataset.ready = 'true';
}

function showControls() {
  const { map, row, at, column, minus, subtrahends } = scene;
  byId('choice').value = map.name;
  byId('colouring').replaceChildren(
    ...map.stack.quantities.map(({ name }) => new Option(name, name, false, !minus && name === column)),
    ...subtrahends.map(({ name }) => new Option(`difference from ${name}`, undefined, false, name === minus)),
  );

  // Other maps' keys get sliders too, as they pick the slices of the curves.
  const keys = [map.stack, ...stacks].flatMap(stack => stack.keys);
  const distinct = keys.filter((key, k) => keys.findIndex(other => other.name === key.name) === k);
  showSliders(byId('varied'), distinct.map(({ name, labels }) => ({
    name,
    text: at[name],
    count: labels.length,
    place: labels.indexOf(at[name]),
    pick: place => choose({ at: { ...choices.at, [name]: labels[place] }, key: name }),
  })));

  const point = map.point(row);
  const [m0, energy] = map.texts(row);
  const rows = map.rowsAtM0(point.m0);
  const m0s = map.energy.values.length > 1 ? map.m0.values : map.rowsAtEnergy(point.energy).map(k => map.point(k).m0);
  showSliders(byId('picker'), [
    {
      name: 'm₀',
      text: m0,
      count: m0s.length,
      place: m0s.indexOf(nearest(m0s, point.m0)),
      pick: place => choose({ m0: m0s[place], energy: point.energy }),
    },
    { name: 'ε', text: energy, count: rows.length, place: rows.indexOf(row), pick: k => choose(map.point(rows[k])) },
  ].filter((_, axis) => [map.m0, map.energy][axis].values.length > 1));
}

function showPlane(view) {
  const key = JSON.stringify(view);
  if (plane.key !== key) {
    const colouring = colouringOf(view);
    plane = { key, colouring, traces: planeTraces(view, colouring) };
    showLegend(byId('keys'), legendOf(colouring));
    showCommand('plot-map', colouring.isEmpty ? [] : commandOf(view, 'map'));
  }
  return drawPlane(byId('map'), view, scene.map, plane.traces, scene.map.point(scene.row));
}

function showCurves(id) {
  const curves = curvesOf(scene.views[id]);
  const view = scene.views[id] = withScales(scene.views[id], curves);
  const places = [view.m0 && `m₀ = ${view.m0}`, view.energy && `ε = ${view.energy}`];
  const held = places.filter(Boolean).join(', ') || 'the thermal states';
  byId(`${id}-title`).textContent = id === 'cut' ? `Cut at ${held}` : `Against ${view.x}, at ${held}`;

  const lacking = stacks.filter(stack => id === 'cut' && !view.listed.includes(stack.name));
  const names = lacking.map(stack => stack.name).join(', ');
  byId(`${id}-lacking`).textContent = names && `These maps have no ${view.column} on this cut: ${names}.`;
  showCommand(`plot-${id}`, view.maps.length > 0 ? commandOf(view, id) : []);
  return drawCurves(byId(id), view, curves, scene.at[view.x] ?? scene.map.point(scene.row)[view.x]);
}

const linesOf = row => describe(scene.map, row, scene.views.map ? plane.colouring.lines(row) : []);

function showPoint() {
  byId('row').replaceChildren();
  linesOf(scene.row).forEach(line => add(byId('row'), 'li', line));
  showCommand('command', scene.map.command(scene.row));
  return showSeries(scene.map, scene.row);
}

/** The row of the heatmap under the pointer; or -1. */
function rowUnder(event) {
  const place = placeUnder(byId('map'), event);
  if (!place) return -1;
  return plane.colouring.rowAt(scene.map.m0.indexOfPlace(place.x), scene.map.energy.indexOfPlace(place.y));
}

function showTip(event) {
  const tip = byId('tip');
  const row = event.pointerType === 'mouse' ? rowUnder(event) : -1;
  tip.hidden = row < 0;
  if (row < 0) return;
  tip.textContent = linesOf(row).join('\n');
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.max(0, Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 4))}px`;
}

/** The choices that a click on a chart makes; or null. */
function pickedBy(event, id) {
  if (id === 'map') return rowUnder(event) < 0 ? null : scene.map.point(rowUnder(event));
  const view = scene.views[id];
  const place = placeUnder(byId(id), event);
  if (!place) return null;
  const { map, row, x } = markNear(byId(id), view, scene.map.stack, place.x);
  return id === 'cut' ? map.point(row) : { at: { ...choices.at, [view.x]: x } };
}

/** To a thousandth of the span, so that the command stays short and the chart shows exactly its range. */
function rangeOf(axis) {
  const [from, to] = [0, 1].map(share => valueAlong(axis, share));
  const digits = 3 + Math.max(0, Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to)) / (to - from))));
  return [from, to].map(end => Number(end.toPrecision(Math.min(digits, 10))));
}

function zoom(id, ends) {
  const { [scene.views[id].axes]: _, ...others } = choices.zooms;
  return { zooms: ends ? { ...others, [scene.views[id].axes]: ends } : others };
}

/** Plotly covers the page while a button is down, so a chart gets no click events of its own. */
function onClickInFrame(chart, act) {
  chart.addEventListener('pointerdown', down => {
    if (down.button !== 0 || !down.target.closest('.nsewdrag')) return;
    const ended = new AbortController();
    addEventListener('pointercancel', () => ended.abort(), { signal: ended.signal });
    addEventListener('pointerup', up => {
      ended.abort();
      if (areClose(down, up)) setTimeout(() => act(up));
    }, { signal: ended.signal });
  });
}

const areClose = (first, second) => Math.hypot(first.clientX - second.clientX, first.clientY - second.clientY) < 6;

function connect(id) {
  const chart = byId(id);
  let last = null;
  onClickInFrame(chart, event => {
    // A double-click undoes the zoom, and what its first click picked.
    const isDouble = last && event.timeStamp - last.event.timeStamp < doubleClickTime && areClose(event, last.event);
    const changes = isDouble ? { ...last.choices, ...zoom(id, null) } : pickedBy(event, id);
    last = isDouble ? null : { event, choices };
    if (changes) choose(changes);
  });
  chart.on('plotly_relayout', change => {
    const names = Object.keys(change);
    if (names.some(name => name.endsWith('autorange'))) choose(zoom(id, null));
    else if (names.some(name => name.includes('.range'))) {
      choose(zoom(id, [chart.layout.xaxis, chart.layout.yaxis].flatMap(rangeOf)));
    }
  });
  chart.on('plotly_legenddoubleclick', () => false);
  chart.on('plotly_legendclick', ({ data, curveNumber }) => {
    const name = data[curveNumber].meta?.[0];
    const others = choices.hidden.filter(other => other !== name);
    if (name) choose({ hidden: others.length < choices.hidden.length ? others : [...others, name] });
    return false;
  });
}

/** The arrow keys move the picked point across the heatmap, as its sliders do. */
function moveByKey(event) {
  const moves = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowDown: [1, -1], ArrowUp: [1, 1] };
  const [axis, step] = moves[event.key] ?? [];
  if (!step) return;
  event.preventDefault();
  const slider = byId('picker').querySelectorAll('input')[axis];
  slider.stepUp(step);
  slider.dispatchEvent(new Event('input'));
}

describeMaps(stacks);
describeTransitions();
describeComparisons();
stacks.forEach(stack => byId('choice').add(new Option(stack.name, stack.name)));
for (const id of ['map', 'cut', 'curve']) {
  await Plotly.newPlot(id, [], {}, chartOptions);
  connect(id);
}
byId('map').addEventListener('pointermove', showTip);
byId('map').addEventListener('pointerleave', () => { byId('tip').hidden = true; });
byId('map').addEventListener('keydown', moveByKey);
byId('choice').addEventListener('change', ({ target }) => choose({ map: target.value }));
byId('colouring').addEventListener('change', ({ target }) => {
  const other = scene.subtrahends[target.selectedIndex - scene.map.stack.quantities.length];
  choose(other ? { minus: other.name } : { column: target.value, minus: null });
});
addEventListener('hashchange', () => choose(choicesIn(location.hash)));
await show();
