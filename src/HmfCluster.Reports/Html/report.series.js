// The picked point's m(t), as PackedSeries.cs writes it.

async function unpackSeries({ spacings, windows, block, lengths, ranges, levels }) {
  const rows = await inflate(lengths, Int32Array);
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((count, k) => { starts[k + 1] = starts[k] + (block === 1 ? count : 2 * Math.ceil(count / block)); });
  return {
    spacings,
    windows,
    block,
    rows,
    starts,
    ranges: await inflate(ranges, Float32Array),
    levels: await inflate(levels, Uint16Array),
  };
}

/** A line through every row, or a band between the lowest and the highest m of each block. */
function seriesTraces({ block, rows, starts, ranges, levels }, point, spacing) {
  const [low, high] = ranges.subarray(2 * point, 2 * point + 2);
  const m = Array.from(levels.subarray(starts[point], starts[point + 1]), level => low + (high - low) * level / 65535);
  const style = { mode: 'lines', line: { color: report.series[0], width: 1.2 }, name: '' };
  if (block === 1) return [{ ...style, x: m.map((_, k) => k * spacing), y: m }];

  const middle = k => (k * block + Math.min((k + 1) * block, rows[point]) - 1) / 2 * spacing;
  const [lowest, highest] = [0, 1].map(side => m.filter((_, k) => k % 2 === side));
  const x = lowest.map((_, k) => middle(k));
  return [{ ...style, x, y: lowest }, { ...style, x, y: highest, fill: 'tonexty' }];
}

/** `zoom` has the ends of both axes, if the reader has chosen any. */
async function showSeries(stack, row, zoom) {
  byId('history').hidden = !stack.series;
  if (!stack.series) return;

  // They are unpacked only once a reader looks at this map.
  const series = await (stack.unpackedSeries ??= unpackSeries(stack.series));
  const spacing = series.spacings[stack.sliceOf(row)];
  const [x0, x1] = series.windows[stack.sliceOf(row)];
  const [xRange, yRange] = [zoom?.slice(0, 2), zoom?.slice(2)];
  const hasAny = series.rows[row] > 0;
  const ofBand = ` The band spans m over each ${rounded(series.block * spacing, 3)} time units. `
    + `${stack.name}.nc has every row of the base grid.`;
  byId('series-hint').textContent =
    hasAny ? `The averaging window is shaded.${series.block > 1 ? ofBand : ''}` : 'This point has none.';
  const plot = ['hmf plot point', '--panel series', spanFlag('x-range', xRange), spanFlag('y-range', yRange)].flat();
  showCommand('plot-series', hasAny ? [...stack.command(row), '--out point', '&&', ...plot, '--out series.pdf'] : []);

  const band = { type: 'rect', yref: 'paper', y0: 0, y1: 1, fillcolor: report.window, opacity: 0.27, layer: 'below' };
  const layout = {
    ...chartStyle(byId('series')),
    showlegend: false,
    shapes: hasAny ? [{ ...band, x0, x1, line: { width: 0 } }] : [],
    xaxis: frame('<i>t</i>', zoomedScale({}, xRange)),
    yaxis: frame(stack.method === 'n-body' ? '|<i>m</i>|' : '<i>m</i>', zoomedScale({}, yRange)),
  };
  await Plotly.react(byId('series'), seriesTraces(series, row, spacing), layout, chartOptions);
}
