// The heatmap, and what all charts share. It is sampled afresh for each zoom, so its cost does not grow with the map.

const mostStrips = 700;

/** A finger must scroll the page, so there the buttons zoom. */
const isTouched = matchMedia('(pointer: coarse)').matches;
const chartOptions = {
  responsive: true,
  displaylogo: false,
  displayModeBar: isTouched || 'hover',
  doubleClick: false,
  showTips: false,
  showAxisRangeEntryBoxes: false,
  modeBarButtonsToRemove: ['select2d', 'lasso2d', 'resetScale2d'],
};
const chartStyle = () => ({
  margin: { l: 60, r: 10, t: 30, b: 50 },
  font: { size: innerWidth < 600 ? 12 : 14 },
  dragmode: isTouched ? false : 'zoom',
});
const gridTitles = { m0: '<i>m</i><sub>0</sub>', energy: '<i>ε</i>' };
const numberOrGap = value => (Number.isFinite(value) ? value : null);

/** An axis. Plotly takes the range of a logarithmic one as logarithms. */
const frame = (text, isLogarithmic, range) => ({
  title: { text },
  type: isLogarithmic ? 'log' : 'linear',
  ...(range ? { range: range.map(end => (isLogarithmic ? Math.log10(end) : end)) } : { autorange: true }),
  ticks: 'outside',
  showline: true,
  mirror: true,
  zeroline: false,
  automargin: true,
  exponentformat: 'power',
});

/** The value at a share of the way along an axis, as it is drawn. */
function valueAlong({ range: [from, to], type }, share) {
  const position = from + share * (to - from);
  return type === 'log' ? 10 ** position : position;
}

/** The values under the pointer; or null outside the frame. */
function placeUnder(chart, { clientX, clientY }) {
  const box = chart.querySelector('.nsewdrag').getBoundingClientRect();
  const shares = [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height];
  if (shares.some(share => !(share >= 0 && share <= 1))) return null;
  return { x: valueAlong(chart.layout.xaxis, shares[0]), y: valueAlong(chart.layout.yaxis, shares[1]) };
}

/** Of the rows in view that are marked, the first in each of sixty by sixty patches. */
function onePerPatch(rows, isMarked) {
  const patches = new Map();
  rows.forEach((line, v) => line.forEach((row, u) => {
    const patch = Math.floor(60 * v / rows.length) * 60 + Math.floor(60 * u / line.length);
    if (!patches.has(patch) && isMarked(row)) patches.set(patch, row);
  }));
  return [...new Set(patches.values())];
}

/** A colour scale that gives each colour an equal share. */
const inSteps = colours => colours.flatMap((colour, k) => [k, k + 1].map(edge => [edge / colours.length, colour]));

const ramp = report.ramp.map((colour, k) => [k / 255, colour]);

function positionOn({ isLogarithmic, isRoot, from }, value) {
  if (isLogarithmic) return Math.max(Math.log10(value), from);
  return isRoot ? Math.sqrt(value) : value;
}

/** The layers of a view's heatmap: its values, the statuses of points without one, and both kinds of marks. */
function planeTraces(view, colouring) {
  const { map, quantity: { title, words, colours } } = colouring;
  const across = map.m0.strips(view.xRange ?? map.m0.extent, mostStrips);
  const up = map.energy.strips(view.yRange ?? map.energy.extent, mostStrips);
  const centres = edges => edges.slice(1).map((edge, k) => (edge + edges[k]) / 2);
  const columns = centres(across);
  const rows = centres(up).map(v => columns.map(u => colouring.rowAt(u, v)));
  const table = cell => rows.map(line => line.map(row => (row < 0 ? null : cell(row))));
  const cells = {
    type: 'heatmap',
    x: across.map(u => map.m0.place(u)),
    y: up.map(v => map.energy.place(v)),
    hoverinfo: 'none',
  };
  const values = {
    ...cells,
    z: table(row => numberOrGap(positionOn(colours, colouring.value(row)))),
    zmin: colours.from,
    zmax: colours.to,
    meta: colours,
    colorscale: words.length > 0 ? inSteps(report.words.slice(0, words.length)) : ramp,
    colorbar: {
      title: { text: title, side: 'right' },
      thickness: 14,
      ypad: 0,
      tickvals: colours.ticks,
      ticktext: colours.texts,
      tickangle: words.length > 0 ? -90 : 0,
    },
  };

  // A point that has an m_qss, but not this column, takes the place of ok among the statuses.
  const gap = row => (colouring.status(row) > doubtful ? colouring.status(row) : 0);
  const statuses = {
    ...cells,
    z: table(row => (Number.isNaN(colouring.value(row)) ? gap(row) : null)),
    zmin: -0.5,
    zmax: report.statuses.length - 0.5,
    colorscale: inSteps(report.statuses.map(status => status.colour).with(0, report.absent)),
    showscale: false,
  };

  // Small marks, and only so many, so that the values show between them.
  const marks = (isMarked, marker) => {
    const marked = onePerPatch(rows, row => row >= 0 && isMarked(row));
    return marksAt(marked.map(row => map.point(row)), marker);
  };
  const dots = marks(row => colouring.undecided?.[row], { color: report.undecided, size: 2 });
  const stroke = { symbol: 'line-ne', size: 4, line: { color: report.statuses[doubtful].colour, width: 1 } };
  return [values, statuses, dots, marks(row => colouring.status(row) === doubtful, stroke)];
}

const marksAt = (points, marker) => ({
  type: 'scatter',
  mode: 'markers',
  hoverinfo: 'skip',
  showlegend: false,
  marker,
  x: points.map(point => point.m0),
  y: points.map(point => point.energy),
});

/** A ring that shows on light and dark alike. */
const pickedMarker = { size: 11, color: 'rgba(255, 255, 255, 0.6)', line: { color: '#00a050', width: 2.5 } };

function drawPlane(chart, view, map, traces, picked) {
  const energyLine = ({ energy }) => ({
    type: 'line', line: { color: report.lineColour, width: 1.5 }, xref: 'paper', x0: 0, x1: 1, y0: energy, y1: energy,
  });
  const axis = (name, range) =>
    ({ ...frame(gridTitles[name], map[name].isLogarithmic, range ?? map[name].extent), showgrid: false });
  const layout = {
    ...chartStyle(),
    shapes: map.lines.map(energyLine),
    xaxis: axis('m0', view.xRange),
    yaxis: axis('energy', view.yRange),
  };
  return Plotly.react(chart, [...traces, marksAt([picked], pickedMarker)], layout, chartOptions);
}

/** Each entry has a text, and the style of its swatch. */
function legendOf(colouring) {
  const { map, rows, quantity } = colouring;
  if (colouring.isEmpty) return [['These two maps share no physical point.', { display: 'none' }]];
  const middle = report.ramp[50];
  const stroke = colour => `linear-gradient(135deg, ${middle} 44%, ${colour} 45% 55%, ${middle} 56%)`;
  const dot = `radial-gradient(circle, ${report.undecided} 1.5px, ${middle} 2px)`;
  const counts = countStatuses(rows.map(colouring.status));
  const isAbsent = row => colouring.status(row) <= doubtful && Number.isNaN(colouring.value(row));
  return [
    ...map.lines.map(({ text }) => [`ε = ${text}`, { background: report.lineColour, height: '2px' }]),
    ...report.statuses.map(({ name, colour }, code) =>
      code > 0 && counts[code] > 0 && [name, { background: code === doubtful ? stroke(colour) : colour }]),
    rows.some(isAbsent) && [`no ${quantity.name}`, { background: report.absent }],
    colouring.undecided?.includes(1) && [colouring.undecidedName, { background: dot }],
  ].filter(Boolean);
}
