// The two Plotly charts. The heatmap is sampled afresh for each view, so its cost does not grow with the map.

const report = JSON.parse(document.getElementById('data').textContent);
const doubtful = report.statuses.findIndex(status => status.name === 'doubtful');
const mostStrips = 700;
const mostDots = 5000;
const chartOptions = {
  responsive: true, displaylogo: false, doubleClick: false, showTips: false,
  modeBarButtonsToRemove: ['select2d', 'lasso2d', 'resetScale2d'],
};
const epsilon = '<i>ε</i>';

const numberOrGap = value => (Number.isNaN(value) ? null : value);
const thinned = (list, most) => list.filter((_, k) => k % Math.ceil(list.length / most) === 0);
const frame = (text, more) => ({ title: { text }, ticks: 'outside', showline: true, mirror: true, zeroline: false, ...more });
const hotLine = axis => ({
  type: 'line', line: { color: report.hotLine, width: 1.5 }, [`${axis}0`]: 1 / 6, [`${axis}1`]: 1 / 6,
  ...(axis === 'y' ? { xref: 'paper', x0: 0, x1: 1 } : { yref: 'paper', y0: 0, y1: 1 }),
});

function drawMap(element, map, colouring, view) {
  const [across, up] = [map.m0.strips(view.x, mostStrips), map.energy.strips(view.y, mostStrips)];
  const centres = edges => edges.slice(1).map((edge, k) => (edge + edges[k]) / 2);
  const columns = centres(across);
  const rows = centres(up).map(v => columns.map(u => colouring.rowAt(u, v)));
  const table = cell => rows.map(line => line.map(row => (row < 0 ? null : cell(row))));
  const cells = {
    type: 'heatmap', x: across.map(u => map.m0.coordinate(u)), y: up.map(v => map.energy.coordinate(v)), hoverinfo: 'none',
  };
  const undecided = thinned([...new Set(rows.flat().filter(row => colouring.dotsUndecided && map.undecided[row]))], mostDots);
  const count = report.statuses.length;
  // A doubtful point shows its value through the tint.
  const statusScale = report.statuses.flatMap(({ colour }, code) =>
    [code / count, (code + 1) / count].map(at => [at, code === doubtful ? `${colour}a0` : colour]));
  return Plotly.react(element, [
    {
      ...cells, z: table(row => numberOrGap(colouring.shade(colouring.size(row)))), zmin: 0, zmax: 1,
      colorscale: report.ramp.map((colour, k) => [k / (report.ramp.length - 1), colour]),
      colorbar: {
        title: { text: colouring.title, side: 'right' }, thickness: 16, ypad: 0,
        tickvals: colouring.ticks.map(colouring.shade), ticktext: colouring.ticks.map(String),
      },
    },
    {
      ...cells, z: table(row => colouring.status(row) || null), zmin: -0.5, zmax: count - 0.5,
      colorscale: statusScale, showscale: false,
    },
    {
      type: 'scatter', mode: 'markers', hoverinfo: 'skip', showlegend: false, marker: { color: report.undecided, size: 2.5 },
      x: undecided.map(row => map.m0.coordinate(map.i[row])), y: undecided.map(row => map.energy.coordinate(map.j[row])),
    },
  ], {
    margin: { l: 65, r: 10, t: 28, b: 50 }, font: { size: 14 }, shapes: [hotLine('y')],
    xaxis: frame('<i>m</i><sub>0</sub>', { range: [...view.x], showgrid: false }),
    yaxis: frame(epsilon, { range: [...view.y], showgrid: false }),
  }, chartOptions);
}

function drawCut(element, maps, m0) {
  const traces = maps.flatMap((map, index) => {
    const column = map.column(Number(m0));
    if (!column) return [];
    const { i, rows } = column;
    const colour = report.series[index % report.series.length];
    const isDoubtful = rows.map(row => map.status[row] === doubtful);
    return {
      // Plotly reads markup in names, but a map's name cannot hold < or &.
      name: map.m0.text(i) === m0 ? map.name : `${map.name} (<i>m</i><sub>0</sub> = ${map.m0.text(i)})`, uid: `map${index}`,
      x: rows.map(row => map.energy.coordinate(map.j[row])), y: rows.map(row => numberOrGap(map.value[row])),
      error_y: { array: rows.map(row => numberOrGap(map.error[row])), thickness: 1, width: 0 },
      mode: rows.length > 5000 ? 'lines' : 'lines+markers', yhoverformat: '.4f',
      line: { color: colour, width: 1.5, dash: index < report.series.length ? 'solid' : 'dash' },
      marker: {
        size: isDoubtful.map(is => (is ? 7 : 3)), symbol: isDoubtful.map(is => (is ? 'circle-open' : 'circle')),
        opacity: 1, line: { width: isDoubtful.map(Number) },
      },
    };
  });
  return Plotly.react(element, traces, {
    margin: { l: 65, r: 10, t: 28, b: 50 }, font: { size: 14 }, hovermode: 'x unified', uirevision: 'kept',
    showlegend: true, legend: { orientation: 'h', y: -0.16, font: { size: 12 } },
    xaxis: frame(epsilon), yaxis: frame(mQss, { range: [-0.03, 1.03] }),
  }, { ...chartOptions, doubleClick: 'reset+autosize' });
}
