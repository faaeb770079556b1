// Connects the page's controls to the reader's choices, and draws all that follows from those.

/** Two clicks within so many milliseconds are a double-click. */
const doubleClickTime = 400;

let choices = choicesIn(location.hash);
let scene;

/** What each chart draws. The heatmap is painted again only when its view has changed. */
const drawn = {};

/** Drawings wait for each other, so that an earlier one cannot end after a later one. */
let drawing = Promise.resolve();

/** Changes some choices, and with them the address and the page. */
function choose(changes) {
  choices = { ...choices, ...changes };
  history.replaceState(null, '', addressOf(choices));
  return show();
}

function show() {
  document.body.dataset.ready = 'false';
  const shown = scene = sceneOf(choices);
  showControls();
  const draw = async () => {
    if (shown === scene) await showPlane(shown);
    if (shown === scene) await showCurves(shown);
    if (shown === scene) await showPoint(shown);
    if (shown === scene) document.body.dataset.ready = 'true';
  };
  drawing = drawing.then(draw).catch(reportError);
  return drawing;
}

/** The choices that pick a row of the shown map. */
function choicesOf(row) {
  const labels = scene.stack.keys.map(({ name }) => [name, scene.stack.label(name, row)]);
  const [m0, energy] = gridAxes.map(name => Number(scene.stack.label(name, row)));
  return { m0, energy, at: { ...choices.at, ...Object.fromEntries(labels) } };
}

function showControls() {
  const { stack, row, at, column, other, subtrahends, axes, log, views } = scene;
  byId('choice').value = stack.name;
  const differences = subtrahends.map(({ name }) => `difference from ${name}`);
  const columns = stack.quantities.map(({ name }) => name);
  showMenu('colouring', [...columns, ...differences], differences[subtrahends.indexOf(other)] ?? column);
  Object.assign(byId('log'), { checked: log, disabled: stack.quantity(column).words.length > 0 });
  showMenu('x', axes, views.map?.x);
  showMenu('y', axes, views.map?.y);
  showMenu('along', axes, views.cut?.x);

  // A difference also depends on the keys of the map that is subtracted.
  const keys = [...stack.keys, ...(other?.keys ?? []).filter(key => !stack.key(key.name))];
  showSliders(byId('varied'), keys.map(({ name, labels, inStep }) => ({
    name,
    text: `${name} = ${at[name]}${inStep[labels.indexOf(at[name])]}`,
    count: labels.length,
    place: labels.indexOf(at[name]),
    pick: place => choose({ at: { ...choices.at, [name]: labels[place] } }),
  })));

  const { m0, energy } = choicesOf(row);
  const numbersAlong = (name, held) =>
    stack.rowsOn(stack.sliceOf(row), held).map(one => Number(stack.label(name, one)));
  const m0s = stack.axes.includes('energy') ? stack.m0.values : numbersAlong('m0', { energy });
  const slider = (name, symbol, numbers) => ({
    name,
    text: `${symbol} = ${stack.label(name, row)}`,
    count: numbers.length,
    place: placeNear(numbers, Number(stack.label(name, row))),
    pick: place => choose({ m0, energy, [name]: numbers[place] }),
  });
  const sliders = [slider('m0', 'm₀', m0s), slider('energy', 'ε', numbersAlong('energy', { m0 }))];
  showSliders(byId('picker'), sliders.filter(({ name }) => stack.axes.includes(name)));
}

const pickedOn = ({ stack, row, at }, name) => (gridAxes.includes(name) ? stack.label(name, row) : at[name]);

const heldText = ({ m0, energy }) => [m0 && `m₀ = ${m0}`, energy && `ε = ${energy}`].filter(Boolean).join(', ');

function showHint(id, isEmpty, isAway) {
  const ofZoom = isAway ? 'The picked point lies outside the zoom. Double-click to see everything.' : '';
  byId(`${id}-hint`).textContent = isEmpty ? 'The two maps share no point here. Pick another point or slice.' : ofZoom;
  byId(id).hidden = isEmpty;
}

async function showPlane(shown) {
  const asked = shown.views.map;
  byId('plane').hidden = !asked;
  if (!asked) return;
  const key = JSON.stringify(asked, (name, value) => ([asked.x, asked.y].includes(name) ? undefined : value));
  if (drawn.key !== key) Object.assign(drawn, { key, map: await planeOf(asked) });
  const plane = drawn.map;
  const picked = [asked.x, asked.y].map(name => pickedOn(shown, name));
  byId('map-title').textContent = heldText(asked) ? `Plane at ${heldText(asked)}` : 'Phase diagram';
  showHint('map', !plane, [plane?.view.xRange, plane?.view.yRange].some((range, k) => isOutside(picked[k], range)));
  showLegend(byId('keys'), plane ? legendOf(plane) : []);
  showCommand('plot-map', plane ? commandOf(plane.view, 'map') : []);
  if (plane) await drawPlane(byId('map'), plane, picked);
}

async function showCurves(shown) {
  const asked = shown.views.cut;
  byId('line').hidden = !asked;
  if (!asked) return;
  const { view, curves, lacking, canSwitchX } = drawn.cut = await curvesOf(asked, choices.hidden);
  const picked = pickedOn(shown, view.x);
  const own = curves.find(curve => curve.stack === shown.stack);
  const mark = own?.marks.find(({ label }) => label === picked);
  const isAway = isOutside(picked, view.xRange) || (mark && isOutside(own.reader.value(mark), view.yRange));
  byId('cut-title').textContent = heldText(asked) ? `Cut at ${heldText(asked)}` : 'The thermal states';
  byId('cut-lacking').textContent = lacking.join(' ');
  Object.assign(byId('x-log'), { checked: view.xLog, disabled: !canSwitchX });
  showHint('cut', curves.length === 0, isAway);
  showCommand('plot-cut', view.maps.length > 0 ? commandOf(view, 'cut') : []);
  if (curves.length > 0) await drawCurves(byId('cut'), drawn.cut, picked);
}

function showPoint({ stack, row, other, views }) {
  const curve = views.cut && drawn.cut.curves.find(one => one.stack === stack);
  const cell = other && curve?.all.find(one => one.row === row && isHeld(other, other.sliceOf(one.partner), scene));
  byId('row').replaceChildren();
  describe(stack, row, cell ? curve.reader.lines(cell) : []).forEach(line => add(byId('row'), 'li', line));
  showCommand('command', stack.command(row));
  return showSeries(stack, row, choices.zooms.series);
}

/** The cell or the mark under the pointer, if there is one. */
function cellUnder(event, id) {
  const place = id !== 'series' && document.body.dataset.ready === 'true' && placeUnder(byId(id), event);
  if (!place) return undefined;
  return id === 'map' ? cellAt(drawn.map, place) : markNear(drawn.cut, scene.stack, place[0]);
}

/** Beside the mouse. For a finger it is at the foot of the screen, as the picked row may be out of view. */
function showTip(event, id) {
  const tip = byId('tip');
  const cell = cellUnder(event, id);
  tip.hidden = !cell;
  if (!cell) return;
  const { reader } = id === 'map' ? drawn.map : drawn.cut.curves.find(curve => curve.stack === scene.stack);
  const isMouse = event.pointerType === 'mouse';
  tip.textContent = describe(scene.stack, cell.row, reader.lines(cell)).join(isMouse ? '\n' : ';  ');
  tip.classList.toggle('foot', !isMouse);
  tip.style.left = isMouse ? `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px` : '';
  tip.style.top = isMouse ? `${Math.max(0, Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 4))}px` : '';
}

/** The choices that a click on a chart makes, if any. */
function pickedBy(event, id) {
  const cell = cellUnder(event, id);
  if (!cell) return undefined;
  const picked = choicesOf(cell.row);
  const ofOther = (scene.other?.keys ?? []).map(({ name }) => [name, scene.other.label(name, cell.partner)]);
  return { ...picked, at: { ...picked.at, ...Object.fromEntries(ofOther) } };
}

function zoom(id, ends) {
  const axes = scene.views[id]?.axes ?? id;
  const { [axes]: _, ...others } = choices.zooms;
  return { zooms: ends ? { ...others, [axes]: ends } : others };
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

/** The arrow keys move the picked point along a chart's axes, as its sliders do. */
function moveByKey(event, id) {
  const moves = { ArrowLeft: ['x', -1], ArrowRight: ['x', 1], ArrowDown: ['y', -1], ArrowUp: ['y', 1] };
  const [axis, step] = moves[event.key] ?? [];
  const slider = document.querySelector(`input[name="${scene.views[id]?.[axis]}"]`);
  if (!slider) return;
  event.preventDefault();
  slider.stepUp(step);
  slider.dispatchEvent(new Event('input'));
}

function connect(id) {
  const chart = byId(id);
  let last = null;
  onClickInFrame(chart, event => {
    // A double-click undoes the zoom, and what its first click picked.
    const isDouble = last && event.timeStamp - last.event.timeStamp < doubleClickTime && areClose(event, last.event);
    const changes = isDouble ? { ...last.choices, ...zoom(id, null) } : pickedBy(event, id);
    last = isDouble ? null : { event, choices };
    chart.focus({ preventScroll: true });
    if (event.pointerType !== 'mouse') showTip(event, id);
    if (changes) choose(changes);
  });
  chart.addEventListener('keydown', event => moveByKey(event, id));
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

/** An axis that is given the other's name swaps with it. */
function chooseAxis(axis, name) {
  const { x, y } = scene.views.map;
  choose([x, y].includes(name) && scene.views.map[axis] !== name ? { x: y, y: x } : { x, y, [axis]: name });
}

describeMaps(stacks);
describeTransitions();
describeComparisons();
stacks.forEach(stack => byId('choice').add(new Option(stack.name, stack.name)));
byId('left-out').hidden = !report.cells.leavesOutDifferences;
for (const id of ['map', 'cut', 'series']) {
  await Plotly.newPlot(id, [], { dragmode: chartStyle({}).dragmode }, chartOptions);
  connect(id);
}

const hideTip = () => { byId('tip').hidden = true; };
const ofMouse = act => event => event.pointerType === 'mouse' && act(event);
const onChange = (id, act) => byId(id).addEventListener('change', ({ target }) => act(target));
byId('map').addEventListener('pointermove', ofMouse(event => showTip(event, 'map')));
byId('map').addEventListener('pointerleave', ofMouse(hideTip));
['scroll', 'input'].forEach(name => addEventListener(name, hideTip));
onChange('choice', ({ value }) => choose({ map: value }));
onChange('x', ({ value }) => chooseAxis('x', value));
onChange('y', ({ value }) => chooseAxis('y', value));
onChange('along', ({ value }) => choose({ along: value }));
onChange('log', ({ checked }) => choose({ log: checked ? 'on' : 'off' }));
onChange('x-log', ({ checked }) => choose({ xLog: checked ? 'on' : null }));
onChange('colouring', ({ value, selectedIndex }) => {
  const other = scene.subtrahends[selectedIndex - scene.stack.quantities.length];
  choose(other ? { minus: other.name } : { column: value, minus: null });
});
addEventListener('hashchange', () => choose(choicesIn(location.hash)));
await show();
