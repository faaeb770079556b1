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
const hotLine = {
  type: 'line', line: { color: report.hotLine, width: 1.5 }, xref: 'paper', x0: 0, x1: 1, y0: 1 / 6, y1: 1 / 6,
};

const numberOrGap = value => (Number.isFinite(value) ? value : null);
const thinned = (list, most) => list.filter((_, k) => k % Math.ceil(list.length / most) === 0);

/** Plotly reads markup in names and labels. */
const escaped = text => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

const frame = (text, more) =>
  ({ title: { text }, ticks: 'outside', showline: true, mirror: true, zeroline: false, ...more });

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
    colorscale: report.ramp.map((colour, k) => [k / (report.ramp.length - 1), colour]),
    colorbar: {
      title: { text: colouring.title, side: 'right' },
      thickness: 16,
      ypad: 0,
      tickvals: colouring.ticks.map(colouring.shade),
      ticktext: colouring.ticks.map(String),
    },
  };

  // A doubtful point shows its value through the tint.
  const count = report.statuses.length;
  const statuses = {
    ...cells,
    z: table(row => colouring.status(row) || null),
    zmin: -0.5,
    zmax: count - 0.5,
    colorscale: report.statuses.flatMap(({ colour }, code) =>
      [code / count, (code + 1) / count].map(at => [at, code === doubtful ? `${colour}a0` : colour])),
    showscale: false,
  };

  const isDotted = row => colouring.dotsUndecided && map.undecided[row];
  const undecided = thinned([...new Set(rows.flat().filter(isDotted))], mostDots);
  const dots = {
    type: 'scatter',
    mode: 'markers',
    hoverinfo: 'skip',
    showlegend: false,
    marker: { color: report.undecided, size: 2.5 },
    x: undecided.map(row => map.m0.coordinate(map.i[row])),
    y: undecided.map(row => map.energy.coordinate(map.j[row])),
  };

  return Plotly.react(element, [values, statuses, dots], {
    ...chartStyle,
    plot_bgcolor: colouring.absent ? report.absent : '#fff',
    shapes: map.hasPhases ? [hotLine] : [],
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

const axisOf = curve => frame(curve.title, { type: curve.isLogarithmic ? 'log' : 'linear' });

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
  const traces = stacks.flatMap((stack, index) => {
    const own = stack.keys.find(other => other.name === key.name);
    if (!own) return [];
    const marks = stack.along(key.name, stack.placesOf(chosenLabels), point.m0, point.energy);
    if (marks.every(({ row }) => row < 0)) return [];
    const held = marks[0].map.varied.filter((_, k) => stack.keys[k] !== own);
    const name = escaped([stack.name, ...held].join(', '));
    return traceOf(name, index, key.numbers ? own.numbers ?? [] : own.labels.map(escaped), marks, curve);
  });
  const numberType = key.isLogarithmic ? 'log' : 'linear';
  return drawCurves(element, traces, frame(key.name, { type: key.numbers ? numberType : 'category' }), axisOf(curve));
}
