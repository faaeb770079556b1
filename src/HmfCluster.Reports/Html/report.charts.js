// The Plotly charts. The heatmap is sampled afresh for each view, so its cost does not grow with the map.

const report = JSON.parse(document.getElementById('data').textContent);
const doubtful = report.statuses.findIndex(status => status.name === 'doubtful');
const mostStrips = 700;
const mostDots = 5000;
const chartOptions = {
  responsive: true,
  displaylogo: false,
  doubleClick: false,
  showTips: false,
  modeBarButtonsToRemove: ['select2d', 'lasso2d', 'resetScale2d'],
};
const chartStyle = { margin: { l: 65, r: 10, t: 28, b: 50 }, font: { size: 14 } };
const epsilon = '<i>ε</i>';
const m0Symbol = '<i>m</i><sub>0</sub>';
const energyLine = ({ energy }) => ({
  type: 'line', line: { color: report.lineColour, width: 1.5 }, xref: 'paper', x0: 0, x1: 1, y0: energy, y1: energy,
});

const numberOrGap = value => (Number.isFinite(value) ? value : null);

/** Of the rows in view that are marked, the first in each of sixty by sixty patches. */
function onePerPatch(rows, isMarked) {
  const patches = new Map();
  rows.forEach((line, v) => line.forEach((row, u) => {
    const patch = Math.floor(60 * v / rows.length) * 60 + Math.floor(60 * u / line.length);
    if (!patches.has(patch) && isMarked(row)) patches.set(patch, row);
  }));
  return [...new Set(patches.values())];
}

/** Plotly reads markup in names and labels. */
const escaped = text => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

const frame = (text, more) => ({
  title: { text }, ticks: 'outside', showline: true, mirror: true, zeroline: false, exponentformat: 'power', ...more,
});

/** A colour scale that gives each colour an equal share. */
const inSteps = colours => colours.flatMap((colour, k) => [k, k + 1].map(edge => [edge / colours.length, colour]));

function drawMap(element, map, colouring, view) {
  const across = map.m0.strips(view.x, mostStrips);
  const up = map.energy.strips(view.y, mostStrips);
  const centres = edges => edges.slice(1).map((edge, k) => (edge + edges[k]) / 2);
  const columns = centres(across);
  const rows = centres(up).map(v => columns.map(u => colouring.rowAt(u, v)));
  const table = cell => rows.map(line => line.map(row => (row < 0 ? null : cell(row))));
  const cells = {
    type: 'heatmap',
    x: across.map(u => map.m0.coordinate(u)),
    y: up.map(v => map.energy.coordinate(v)),
    hoverinfo: 'none',
  };
  const values = {
    ...cells,
    z: table(row => numberOrGap(colouring.shade(colouring.size(row)))),
    zmin: 0,
    zmax: 1,
    colorscale: colouring.words ? inSteps(report.words) : report.ramp.map((colour, k) => [k / 255, colour]),
    colorbar: {
      title: { text: colouring.title, side: 'right' },
      thickness: 16,
      ypad: 0,
      tickvals: colouring.ticks.map(colouring.shade),
      ticktext: colouring.words ?? colouring.ticks.map(String),
    },
  };

  const statuses = {
    ...cells,
    z: table(row => (colouring.status(row) > doubtful ? colouring.status(row) : null)),
    zmin: -0.5,
    zmax: report.statuses.length - 0.5,
    colorscale: inSteps(report.statuses.map(status => status.colour)),
    showscale: false,
  };

  // Small marks, and only so many, so that the values show between them.
  const marks = (isMarked, marker) => {
    const marked = onePerPatch(rows, row => row >= 0 && isMarked(row));
    return {
      type: 'scatter',
      mode: 'markers',
      hoverinfo: 'skip',
      showlegend: false,
      marker,
      x: marked.map(row => map.m0.coordinate(map.i[row])),
      y: marked.map(row => map.energy.coordinate(map.j[row])),
    };
  };
  const dots = marks(row => colouring.undecided?.[row], { color: report.undecided, size: 2 });
  const stroke = { symbol: 'line-ne', size: 4, line: { color: report.statuses[doubtful].colour, width: 1 } };
  const strokes = marks(row => colouring.status(row) === doubtful, stroke);

  return Plotly.react(element, [values, statuses, dots, strokes], {
    ...chartStyle,
    plot_bgcolor: colouring.absent ? report.absent : '#fff',
    shapes: map.lines.map(energyLine),
    xaxis: frame(m0Symbol, { range: [...view.x], showgrid: false }),
    yaxis: frame(epsilon, { range: [...view.y], showgrid: false }),
  }, chartOptions);
}

/** One map's curve. Each mark is a slice and a row of it. */
function traceOf(name, index, x, marks, curve) {
  const isDoubtful = marks.map(({ map, row }) => map.status[row] === doubtful);
  const colour = report.series[index % report.series.length];
  return {
    name,
    uid: `map${index}`,
    x,
    y: marks.map(({ map, row }) => numberOrGap(curve.value(map, row))),
    error_y: { array: marks.map(({ map, row }) => numberOrGap(curve.error(map, row))), thickness: 1, width: 0 },
    mode: marks.length > mostDots ? 'lines' : 'lines+markers',
    yhoverformat: curve === mQssCurve ? '.4f' : '.4g',
    line: { color: colour, width: 1.5, dash: index < report.series.length ? 'solid' : 'dash' },
    marker: {
      size: isDoubtful.map(is => (is ? 7 : 3)),
      symbol: isDoubtful.map(is => (is ? 'circle-open' : 'circle')),
      opacity: 1,
      line: { width: isDoubtful.map(Number) },
    },
  };
}

/** The reader's zoom is kept for as long as the axes' titles stay the same. */
function drawCurves(element, traces, xaxis, yaxis) {
  const layout = {
    ...chartStyle,
    hovermode: 'x unified',
    uirevision: xaxis.title.text + yaxis.title.text,
    showlegend: true,
    legend: { orientation: 'h', y: -0.16, font: { size: 12 } },
    xaxis,
    yaxis,
  };
  return Plotly.react(element, traces, layout, { ...chartOptions, doubleClick: 'reset+autosize' });
}

function axisOf({ title, isLogarithmic, words }) {
  const ticks = words?.length ? { tickvals: words.map((_, code) => code), ticktext: words, automargin: true } : {};
  return frame(title, { type: isLogarithmic ? 'log' : 'linear', ...ticks });
}

/** A logarithmic axis has no place for 0, so that gets one a decade below the rest. */
function axisOfKey({ name, numbers, labels, isLogarithmic }) {
  if (!numbers) return { place: escaped, axis: frame(name, { type: 'category' }) };
  if (!isLogarithmic || numbers[0] !== 0) {
    return { place: Number, axis: frame(name, { type: isLogarithmic ? 'log' : 'linear' }) };
  }
  const place = label => Number(label) || numbers[1] / 10;
  const shown = labels.filter((_, k) => k % Math.ceil(labels.length / 8) === 0);
  const ticktext = shown.map(label => String(Number(Number(label).toPrecision(3))));
  return { place, axis: frame(name, { type: 'log', tickvals: shown.map(place), ticktext }) };
}

function drawCut(element, maps, m0, curve) {
  const traces = maps.flatMap((map, index) => {
    const column = map.column(Number(m0));
    if (!column) return [];
    const ownM0 = map.m0.text(column.i);
    const name = escaped(fullName(map)) + (ownM0 === m0 ? '' : ` (${m0Symbol} = ${ownM0})`);
    const energies = column.rows.map(row => map.energy.coordinate(map.j[row]));
    return traceOf(name, index, energies, column.rows.map(row => ({ map, row })), curve);
  });
  const yaxis = curve === mQssCurve ? frame(mQss, { range: [-0.03, 1.03] }) : axisOf(curve);
  return drawCurves(element, traces, frame(epsilon), yaxis);
}

/** One point against a key, in every map that varies the key and has the point. */
function drawAgainstKey(element, stacks, chosenLabels, key, point, curve) {
  const { place, axis } = axisOfKey(key);
  const traces = stacks.flatMap((stack, index) => {
    const own = stack.keys.find(other => other.name === key.name);
    if (!own) return [];
    const marks = stack.along(key.name, stack.placesOf(chosenLabels), point.m0, point.energy);
    if (marks.every(({ row }) => row < 0)) return [];
    const held = marks[0].map.varied.filter((_, k) => stack.keys[k] !== own);
    const name = escaped([stack.name, ...held].join(', '));
    return traceOf(name, index, own.labels.map(place), marks, curve);
  });
  return drawCurves(element, traces, axis, axisOf(curve));
}
