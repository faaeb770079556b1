// The heatmap. As in print, its cells are painted one over another, pixel by pixel, and again for each zoom.

const [paintedWidth, paintedHeight] = [1120, 880];

/** One axis of a plane: its scale, and the positions at which each cell begins and ends on it. */
async function planeAxis(name, view, cells, reader) {
  if (gridAxes.includes(name)) {
    const scales = [...new Set(cells.map(cell => cell.tiling))].map(tiling => tiling[name].scale);
    const whole = (a, b) => ({ ...a, from: Math.min(a.from, b.from), to: Math.max(a.to, b.to) });
    const end = ({ tiling: { [name]: spans }, place }, side) => spans.ends[2 * spans.places[place] + side];
    return { title: gridTitles[name], scale: scales.reduce(whole), end, number: Number };
  }

  const spans = await unpackSpans(packedSheets(view.maps[0], view.minus).keys[name]);
  const key = stackNamed(view.maps[0]).key(name) ?? stackNamed(view.minus).key(name);
  const places = new Map(spans.labels.map((label, k) => [label, spans.places[k]]));
  return {
    title: key.title,
    scale: { ...spans.scale, words: key.numbers ? undefined : spans.labels.map(escaped) },
    end: (cell, side) => spans.ends[2 * places.get(reader.label(name, cell)) + side],
    number: label => (key.numbers ? Number(label) : spans.labels.indexOf(label)),
  };
}

/** The colours span all slices and cuts, which the command must be told as it draws only one. */
function rangeOfColours(view, { words }, colours) {
  const holdsAny = [view.maps[0], view.minus].flatMap(name => stackNamed(name)?.axes ?? [])
    .some(name => name !== view.x && name !== view.y);
  if (!holdsAny || words.length > 0 || colours.isRoot) return undefined;
  return [colours.from, colours.to].map(end => valueOn(colours, end));
}

/** All that a view of a plane draws; or null if it has no cell. */
async function planeOf(asked) {
  const reader = readerOf(asked.maps[0], asked);
  const cells = await cellsOf(asked.maps[0], asked);
  if (cells.length === 0) return null;

  const [across, up] = await Promise.all([asked.x, asked.y].map(name => planeAxis(name, asked, cells, reader)));
  const colours = asked.log ? reader.quantity.logColours : reader.quantity.colours;
  const transitions = transitionsIn(asked);
  const view = {
    ...asked,
    xRange: suited(asked.xRange, across.scale),
    yRange: suited(asked.yRange, up.scale),
    range: rangeOfColours(asked, reader.quantity, colours),
    boundary: transitions.length > 0 ? asked.maps[0] : undefined,
  };
  across.scale = zoomedScale(across.scale, view.xRange);
  up.scale = zoomedScale(up.scale, view.yRange);
  const plane = { view, reader, cells, across, up, colours, lines: [...guidesIn(view, cells[0].row), ...transitions] };
  return { ...plane, ...paint(plane) };
}

function guidesIn({ maps: [name], x, y, minus, column, at }, row) {
  const stack = stackNamed(name);
  if (!gridAxes.includes(x) || !gridAxes.includes(y)) return [];
  const hasEnergyLine = other => other.lines.guides[other.sliceAt(at)]?.some(guide => guide.isEnergyLine);
  const isShown = ({ isEnergyLine }) =>
    (isEnergyLine ? !minus || hasEnergyLine(stackNamed(minus)) : !minus && column === 'm_qss');
  const lines = stack.lines.guides[stack.sliceOf(row)].filter(isShown).map(guide => guide.line);
  return x === 'm0' ? lines : lines.map(turned);
}

function transitionsIn(view) {
  const stack = stackNamed(view.maps[0]);
  const isAsHeld = ([name, label]) => label === (view[name] ?? view.at[name] ?? label);
  return stack.lines.transitions
    .filter(({ x, y, held }) => [x, y].every(name => [view.x, view.y].includes(name))
      && Object.entries(held).every(isAsHeld))
    .flatMap(({ x, lines }) => (x === view.x ? lines : lines.map(turned)))
    .map(line => ({ ...line, isTransition: true }));
}

const turned = line => ({ ...line, x: line.y, y: line.x });

function colourOf({ reader, colours }, cell) {
  const value = reader.value(cell);
  const status = reader.status(cell);
  if (Number.isNaN(value)) return status > doubtful ? report.statuses[status].colour : report.absent;
  if (reader.quantity.words.length > 0) return report.words[value];
  const share = (positionOn(colours, value) - colours.from) / (colours.to - colours.from);
  return report.ramp[Math.round(255 * Math.min(1, Math.max(0, share)))];
}

/** Gives the picture, and the number of the cell that each of its pixels shows. Rows run from the top. */
function paint(plane) {
  const { reader, cells, across, up } = plane;
  const pixel = ({ scale: { from, to }, end }, cell, side, count) =>
    Math.round(Math.min(1, Math.max(0, (end(cell, side) - from) / (to - from))) * count);
  const owners = new Int32Array(paintedWidth * paintedHeight).fill(-1);
  cells.forEach((cell, number) => {
    const [left, right] = [0, 1].map(side => pixel(across, cell, side, paintedWidth));
    const [bottom, top] = [0, 1].map(side => paintedHeight - pixel(up, cell, side, paintedHeight));
    for (let line = top; line < bottom; line++) {
      owners.fill(number, line * paintedWidth + left, line * paintedWidth + right);
    }
  });

  const bytesOf = hex => Uint8Array.of(...hex.match(/\w\w/g).map(two => parseInt(two, 16)), 255);
  const inkOf = hex => new Uint32Array(bytesOf(hex).buffer)[0];
  const inks = new Map();
  const ink = hex => inks.get(hex) ?? inks.set(hex, inkOf(hex)).get(hex);
  const image = new ImageData(paintedWidth, paintedHeight);
  const pixels = new Uint32Array(image.data.buffer);
  const looks = new Map();
  const lookOf = cell => ({
    fill: ink(colourOf(plane, cell)),
    isDoubtful: reader.status(cell) === doubtful && !Number.isNaN(reader.value(cell)),
    isUndecided: reader.isUndecided(cell),
  });
  owners.forEach((number, k) => {
    if (number < 0) return;
    const look = looks.get(number) ?? looks.set(number, lookOf(cells[number])).get(number);
    const [column, line] = [k % paintedWidth, Math.floor(k / paintedWidth)];
    if (look.isUndecided && line % 8 < 3 && column % 8 < 3) pixels[k] = ink(report.undecided);
    else if (look.isDoubtful && (line + column) % 12 < 3) pixels[k] = ink(report.statuses[doubtful].colour);
    else pixels[k] = look.fill;
  });
  const canvas = Object.assign(document.createElement('canvas'), { width: paintedWidth, height: paintedHeight });
  canvas.getContext('2d').putImageData(image, 0, 0);
  return { owners, picture: canvas.toDataURL(), inView: [...looks.keys()].map(number => cells[number]) };
}

/** The cell that is painted at these positions, if any is. */
function cellAt({ owners, cells, across, up }, [x, y]) {
  const pixel = ({ from, to }, at, count) => Math.min(count - 1, Math.floor((at - from) / (to - from) * count));
  const line = paintedHeight - 1 - pixel(up.scale, y, paintedHeight);
  return cells[owners[line * paintedWidth + pixel(across.scale, x, paintedWidth)]];
}

/** A trace without points, which only brings its colour bar. */
function colourBar({ reader: { quantity: { title, words } }, colours }) {
  const inSteps = all => all.flatMap((colour, k) => [k, k + 1].map(edge => [edge / all.length, colour]));
  const marker = {
    color: [colours.from],
    cmin: colours.from,
    cmax: colours.to,
    colorscale: inSteps(words.length > 0 ? report.words.slice(0, words.length) : report.ramp),
    colorbar: {
      title: { text: title, side: 'right' },
      thickness: 14,
      ypad: 0,
      tickvals: colours.ticks,
      ticktext: colours.texts,
      tickangle: words.length > 0 ? -90 : 0,
    },
  };
  return { x: [null], y: [null], mode: 'markers', marker };
}

/** A transition has a white rim, which keeps it apart from any colour. */
function lineTraces({ across, up }, { text, colour, width, dashes, x, y, isTransition }) {
  const trace = {
    x: x.map(value => drawnOn(across.scale, value)),
    y: y.map(value => drawnOn(up.scale, value)),
    mode: x.length > 1 ? 'lines' : 'markers',
  };
  const dash = dashes.length > 0 ? dashes.map(length => `${1.5 * length}px`).join() : 'solid';
  const own = { ...trace, line: { color: colour, width: 1.3 * width, dash }, marker: { color: colour } };
  const rim = { ...trace, line: { color: 'white', width: 1.3 * width + 1.5 }, marker: { color: 'white', size: 8 } };
  if (!isTransition) return [own];
  return text ? [rim, { ...own, meta: text }] : [{ ...own, meta: 'bracket' }];
}

/** `picked` has the labels of the picked point on both axes. */
function drawPlane(chart, plane, picked) {
  const { across, up, lines, picture } = plane;
  const [x, y] = [across, up].map((axis, k) => [drawnOn(axis.scale, axis.number(picked[k]))]);

  // A ring that shows on light and dark alike.
  const marker = { size: 11, color: 'rgba(255, 255, 255, 0.6)', line: { color: pickedColour, width: 2.5 } };
  const ring = { x, y, mode: 'markers', marker };
  const traces = [colourBar(plane), ...lines.flatMap(line => lineTraces(plane, line)), ring];
  const whole = { xref: 'x domain', yref: 'y domain', x: 0, y: 1, sizex: 1, sizey: 1, sizing: 'stretch' };
  const layout = {
    ...chartStyle(chart),
    showlegend: false,
    hovermode: false,
    images: [{ ...whole, source: picture, layer: 'below' }],
    xaxis: { ...frame(across.title, across.scale), showgrid: false },
    yaxis: { ...frame(up.title, up.scale), showgrid: false },
  };
  return Plotly.react(chart, traces, layout, chartOptions);
}

/** Each entry has its text as HTML, and the style of its swatch. */
function legendOf({ reader, inView, lines }) {
  const middle = report.ramp[77];
  const hatch = colour => `repeating-linear-gradient(135deg, ${colour} 0 1px, ${middle} 1px 4px)`;
  const dots = `radial-gradient(circle, ${report.undecided} 0.8px, ${middle} 1.2px) 0 0 / 4px 4px`;
  const counts = countStatuses(inView.map(reader.status));
  const isAbsent = cell => reader.status(cell) <= doubtful && Number.isNaN(reader.value(cell));
  const styleOf = dashes => (dashes.length === 0 ? 'solid' : dashes[0] < 2 ? 'dotted' : 'dashed');
  const named = new Map(lines.filter(line => line.text).map(line => [line.text, line]));
  return [
    ...[...named].map(([text, { colour, dashes }]) =>
      [text, { borderTop: `2px ${styleOf(dashes)} ${colour}`, height: 0 }]),
    ...report.statuses.map(({ name, colour }, code) =>
      code > 0 && counts[code] > 0 && [name, { background: code === doubtful ? hatch(colour) : colour }]),
    inView.some(isAbsent) && [`no ${reader.quantity.name}`, { background: report.absent }],
    inView.some(reader.isUndecided)
      && [reader.quantity.words.length > 0 ? 'state undecided' : 'phase undecided', { background: dots }],
  ].filter(Boolean);
}
