// The picked point's m(t), as PackedSeries.cs writes it.

async function unpackSeries({ spacings, block, lengths, ranges, levels }) {
  const rows = await inflate(lengths, Int32Array);
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((count, k) => { starts[k + 1] = starts[k] + (block === 1 ? count : 2 * Math.ceil(count / block)); });
  return {
    spacings,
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

async function showSeries(map, row) {
  const { stack } = map;
  byId('history').hidden = !stack.series;
  if (!stack.series) return;

  // They are unpacked only once a reader looks at this map.
  const series = await (stack.unpackedSeries ??= unpackSeries(stack.series));
  const point = stack.starts[map.index] + row;
  const spacing = series.spacings[map.index];
  const ofBand = `The band spans m over each ${rounded(series.block * spacing, 3)} time units. `
    + `${stack.name}.nc has every row of the base grid.`;
  byId('series-hint').textContent = series.rows[point] === 0 ? 'This point has none.' : series.block > 1 ? ofBand : '';
  const layout = {
    ...chartStyle(),
    showlegend: false,
    xaxis: frame('<i>t</i>'),
    yaxis: frame(stack.method === 'n-body' ? '|<i>m</i>|' : '<i>m</i>'),
  };
  const options = { ...chartOptions, doubleClick: 'autosize' };
  await Plotly.react(byId('series'), seriesTraces(series, point, spacing), layout, options);
}
