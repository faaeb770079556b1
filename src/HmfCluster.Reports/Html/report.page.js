// Connects the page's controls to its charts.

const stacks = await Promise.all(report.maps.map(MapStack.unpack));
const [chart, tip, slider] = ['map', 'tip', 'slider'].map(byId);

/** The label of the value that the reader has chosen for each varied key. It holds for every map. */
const chosenLabels = new Map();
const chosenSlice = stack => stack.slice(stack.placesOf(chosenLabels));
const whole = map => ({ x: map.m0.extent, y: map.energy.extent });
const middle = axis => axis.values[axis.values.length >> 1];
const currentView = () => ({ x: chart.layout.xaxis.range, y: chart.layout.yaxis.range });
const rounded = coordinate => Number(coordinate.toFixed(12));
const heldM0 = () => Number(byId('held').textContent);

let shown;
let colouring;
let pickedPoint;
let keyName;

function addToLegend(text, style) {
  const entry = add(byId('keys'), 'li');
  Object.assign(add(entry, 'span').style, style);
  entry.append(text);
}

function fillLegend() {
  byId('keys').replaceChildren();
  for (const { text } of shown.lines) {
    addToLegend(`ε = ${text}`, { background: report.lineColour, height: '2px', verticalAlign: 'middle' });
  }
  const counts = countStatuses(shown.status);
  report.statuses.forEach(({ name, colour }, code) => {
    const stroke = `linear-gradient(135deg, ${report.ramp[50]} 44%, ${colour} 45% 55%, ${report.ramp[50]} 56%)`;
    if (code > 0 && counts[code] > 0) addToLegend(name, { background: code === doubtful ? stroke : colour });
  });
  if (colouring.absent) addToLegend(colouring.absent, { background: report.absent });
  if (colouring.undecided?.includes(1)) {
    const dot = `radial-gradient(circle, ${report.undecided} 1.5px, ${report.ramp[50]} 2px)`;
    addToLegend(colouring.undecidedName, { background: dot });
  }
  if (colouring.isEmpty) addToLegend('These two maps share no point.', { display: 'none' });
}

/** In single quotes, which bash and PowerShell both leave alone. */
const quoted = text => (/^[\w.=+/-]+$/.test(text) ? text : `'${text.replaceAll("'", `'"'"'`)}'`);

/** The commands that draw each chart on screen for print, in the sweep's folder. */
function showPlotCommands() {
  const plot = (id, ...flags) => {
    const words = ['hmf plot .', ...flags.flat(), `--column ${colouring.curve.name} --out ${id}.pdf`];
    byId(`plot-${id}`).textContent = words.join(' ');
  };
  const at = except =>
    shown.choices.filter(choice => !choice.startsWith(`${except}=`)).map(choice => `--at ${quoted(choice)}`);
  plot('map', `--map ${quoted(shown.name)}`, at());
  plot('cut', `--m0 ${byId('held').textContent}`, at());
  plot('curve', `--m0 ${rounded(pickedPoint.m0)} --energy ${rounded(pickedPoint.energy)}`, at(keyName));
}

function cutAt(m0) {
  slider.value = Math.round(shown.m0.index(m0) / shown.fine);
  byId('held').textContent = shown.m0.text(slider.value * shown.fine);
  showPlotCommands();
  return drawCut(byId('cut'), stacks.map(chosenSlice), byId('held').textContent, colouring.curve);
}

function showAgainstKey() {
  const key = shown.stack.keys.find(other => other.name === keyName);
  byId('against').hidden = !key;
  if (!key) return undefined;
  byId('where').textContent = `${key.name}, at m₀ = ${rounded(pickedPoint.m0)}, ε = ${rounded(pickedPoint.energy)}`;
  return drawAgainstKey(byId('curve'), stacks, chosenLabels, key, pickedPoint, colouring.curve);
}

/** Lists the colourings that this map has, and keeps the choice if it is among them. */
function chooseColouring(map) {
  const hasNumbers = column => column.some(number => !Number.isNaN(number));
  const offers = new Map([['m_qss', () => byValue(map)]]);
  if (hasNumbers(map.stack.columns.error)) offers.set('error', () => byError(map));
  for (const quantity of map.stack.quantities) offers.set(quantity.name, () => byColumn(map, quantity));
  for (const other of stacks.filter(stack => stack !== map.stack)) {
    offers.set(`difference from ${other.name}`, () => byDifference(map, chosenSlice(other)));
  }
  const menu = byId('colouring');
  const choice = [menu.value, 'lifetime', 'm_qss'].find(name => offers.has(name));
  menu.replaceChildren(...[...offers.keys()].map(name => new Option(name, name, false, name === choice)));
  return offers.get(choice)();
}

function show(stack, view, m0) {
  shown = chosenSlice(stack);
  colouring = chooseColouring(shown);
  slider.max = shown.m0.values.length - 1;

  // A heatmap of one point, or of one column, says less than the curves do.
  const isColumn = shown.m0.values.length === 1;
  const isPoint = isColumn && shown.energy.values.length === 1;
  document.body.dataset.shape = (isPoint && stack.keys.length > 0 && 'point') || (isColumn && 'column') || 'plane';
  if (isPoint) showCommand(0);
  fillLegend();
  return Promise.all([drawMap(chart, shown, colouring, view), cutAt(m0), showAgainstKey()]);
}

function addSlider(stack, key, place) {
  const label = add(byId('varied'), 'label', `${key.name} = `);
  const output = add(label, 'output', key.labels[place]);
  const input = Object.assign(add(label, 'input'), { type: 'range', name: key.name, max: key.labels.length - 1 });
  input.value = place;
  chosenLabels.set(key.name, key.labels[place]);
  input.addEventListener('input', () => {
    output.textContent = key.labels[input.value];
    chosenLabels.set(key.name, key.labels[input.value]);
    keyName = key.name;
    show(stack, currentView(), heldM0());
  });
}

function choose(stack, view, m0) {
  const places = stack.placesOf(chosenLabels);
  byId('varied').replaceChildren();
  stack.keys.forEach((key, k) => addSlider(stack, key, places[k]));
  keyName = stack.mainKey;
  if (!pickedPoint || chosenSlice(stack).rowOf(pickedPoint.m0, pickedPoint.energy) < 0) {
    pickedPoint = { m0: middle(stack.m0), energy: middle(stack.energy) };
  }
  return show(stack, view, m0);
}

function rowUnder({ points: [{ x, y }] }) {
  return colouring.rowAt(shown.m0.index(x), shown.energy.index(y));
}

function showTip(hover) {
  const row = rowUnder(hover);
  tip.hidden = row < 0;
  if (row < 0) return;
  const line = (name, column, format) => !Number.isNaN(column[row]) && `${name} = ${format(column[row])}`;
  const [m0, energy] = shown.texts(row);
  tip.textContent = [
    `m₀ = ${m0}, ε = ${energy}`,
    ...shown.varied,
    line('m_qss', shown.value, value => value.toFixed(5)),
    line('error', shown.error, error => error.toPrecision(2)),
    ...shown.stack.quantities.map(({ name, words }) =>
      line(name, shown.own[name], value => words[value] ?? Number(value.toPrecision(5)))),
    colouring.line(row),
    shown.undecided[row] && 'phase undecided',
    `status: ${report.statuses[shown.status[row]].name}`,
    shown.notes[shown.note[row]],
  ].filter(Boolean).join('\n');
  tip.style.left = `${Math.min(hover.event.clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
  tip.style.top = `${Math.min(hover.event.clientY + 14, innerHeight - tip.offsetHeight - 4)}px`;
}

function showCommand(row) {
  byId('command').textContent = shown.command(row);
  byId('copy').disabled = false;
}

function pick(click) {
  const row = rowUnder(click);
  if (row < 0) return;
  pickedPoint = { m0: shown.m0.coordinate(shown.i[row]), energy: shown.energy.coordinate(shown.j[row]) };
  showCommand(row);
  cutAt(pickedPoint.m0);
  showAgainstKey();
}

describeMaps(stacks);
describeComparisons();
stacks.forEach(stack => add(byId('choice'), 'option', stack.name));
await choose(stacks[0], whole(stacks[0]), middle(stacks[0].m0));

chart.on('plotly_hover', showTip);
chart.on('plotly_unhover', () => { tip.hidden = true; });
chart.on('plotly_click', pick);
chart.on('plotly_doubleclick', () => drawMap(chart, shown, colouring, whole(shown)));
chart.on('plotly_relayout', change =>
  drawMap(chart, shown, colouring, change['xaxis.autorange'] ? whole(shown) : currentView()));
slider.addEventListener('input', () => cutAt(shown.m0.values[slider.value]));
byId('choice').addEventListener('change', ({ target }) => {
  // Maps of one plane keep the zoom, so that switching between them compares them.
  const next = stacks[target.selectedIndex];
  const samePlane = JSON.stringify(whole(next)) === JSON.stringify(whole(shown));
  choose(next, samePlane ? currentView() : whole(next), heldM0());
});
byId('colouring').addEventListener('change', () => show(shown.stack, currentView(), heldM0()));
byId('copy').addEventListener('click', () => {
  getSelection().selectAllChildren(byId('command'));
  navigator.clipboard?.writeText(byId('command').textContent);
});
document.body.dataset.ready = 'true';
