// The charts of curves: a cut through the maps, and one point against a key.

const mostDots = 5000;

/** Plotly reads markup in names and labels. */
const escaped = text => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** Each listed map's physical points, as hmf plot draws them. */
const curvesOf = view => view.listed.map(name => ({
  name,
  isShown: view.maps.includes(name),
  marks: marksOf(stackNamed(name), view).filter(({ map, row }) => map.status[row] !== unphysical),
}));

/** The view with its scales, which follow the data by the rules of Chart.cs and CurveFigure.cs. */
function withScales(view, curves) {
  const first = stackNamed(view.maps[0] ?? view.listed[0]);
  const { range } = first.quantity(view.column);
  const followsPowerLaw = range === 'Decades' && view.x === 'particles';
  const xLog = followsPowerLaw || (first.key(view.x) ?? first[view.x]).isLogarithmic;
  const marks = curves.filter(curve => curve.isShown).flatMap(curve => curve.marks);
  const sizes = marks.map(({ map, row }) => map.value(view.column, row)).filter(Boolean).sort((a, b) => a - b);
  const spansDecades = sizes[0] > 0 && sizes.at(-1) > 30 * sizes[0];
  const hasWords = first.quantity(view.column).words.length > 0;
  const yLog = !hasWords && (range === 'Decades' || (xLog && spansDecades));

  // An axis of words has no range, and a zoom from another slice may not suit a logarithmic one.
  const hasNumbers = first.key(view.x)?.numbers !== null;
  const suited = (ends, isLogarithmic) => (isLogarithmic && ends?.[0] <= 0 ? undefined : ends);
  const xRange = hasNumbers ? suited(view.xRange, xLog) : undefined;
  return { ...view, xLog, yLog, xRange, yRange: hasWords ? undefined : suited(view.yRange, yLog) };
}

/** Gives the axis, and the place on it of each mark's x. A logarithmic one shows 0 a decade below the rest. */
function horizontalAxis(view) {
  const key = stackNamed(view.listed[0]).key(view.x);
  const axis = frame(key?.title ?? gridTitles[view.x], view.xLog, view.xRange);
  if (key && !key.numbers) return { place: escaped, axis: { ...axis, type: 'category', fixedrange: true } };
  if (!view.xLog || key?.numbers[0] !== 0) return { place: Number, axis };
  const place = label => Number(label) || key.numbers[1] / 10;
  const shown = key.labels.filter((_, k) => k % Math.ceil(key.labels.length / 8) === 0);
  const ticktext = shown.map(label => rounded(Number(label), 3));
  return { place, axis: { ...axis, tickvals: shown.map(place), ticktext } };
}

function verticalAxis(view, { title, words, range }) {
  const axis = frame(title, view.yLog, view.yRange);
  if (words.length > 0) {
    const ticks = { tickvals: [...words.keys()], ticktext: words, tickangle: -90 };
    return { ...frame('', false, [-0.5, words.length - 0.5]), ...ticks, fixedrange: true };
  }
  const isScan = range === 'ZeroToOne' && !(view.x in gridTitles);
  return range === 'Any' || isScan ? axis : { ...axis, rangemode: 'tozero' };
}

function traceOf({ name, isShown, marks }, index, view, place) {
  const quantity = stackNamed(name).quantity(view.column);
  const numbers = column => marks.map(({ map, row }) => numberOrGap(map.value(column, row)));
  const isDoubtful = marks.map(({ map, row }) => map.status[row] === doubtful);
  const held = stackNamed(name).keys.filter(key => key.name !== view.x);
  const colour = report.series[index % report.series.length];
  return {
    name: escaped([name, ...held.map(key => `${key.name} = ${view.at[key.name]}`)].join(', ')),
    meta: [name],
    visible: isShown || 'legendonly',
    x: marks.map(mark => place(mark.x)),
    y: numbers(quantity.name),
    error_y: { array: numbers(quantity.errorName), thickness: 1, width: 0 },
    hovertext: marks.map(({ map, row }, k) => valueText(map, row, quantity) + (isDoubtful[k] ? ', doubtful' : '')),
    hovertemplate: '%{hovertext}',
    mode: marks.length > mostDots ? 'lines' : 'lines+markers',
    line: { color: colour, width: 1.5, dash: index < report.series.length ? 'solid' : 'dash' },
    marker: {
      size: isDoubtful.map(is => (is ? 8 : 4)),
      symbol: isDoubtful.map(is => (is ? 'circle-open' : 'circle')),
      opacity: 1,
      line: { width: isDoubtful.map(Number) },
    },
  };
}

/** Points without a value, as crosses along the lower edge: one trace for each reason. */
function gapTraces(curves, view, place) {
  const gaps = curves.filter(curve => curve.isShown).flatMap(curve => curve.marks)
    .filter(({ map, row }) => Number.isNaN(map.value(view.column, row)));
  const codeOf = ({ map, row }) => (map.status[row] > doubtful ? map.status[row] : 0);
  return [...new Set(gaps.map(codeOf))].map(code => {
    const own = gaps.filter(mark => codeOf(mark) === code);
    return {
      name: code === 0 ? `no ${view.column}` : report.statuses[code].name,
      x: own.map(mark => place(mark.x)),
      y: own.map(() => 0.02),
      yaxis: 'y2',
      hovertext: own.map(({ map }) => escaped(map.name)),
      hovertemplate: '%{hovertext}',
      mode: 'markers',
      marker: { symbol: 'x', size: 7, color: report.statuses[code || unfinished].colour },
    };
  });
}

/** `picked` is the x of the picked point. */
function drawCurves(chart, view, curves, picked) {
  const { place, axis } = horizontalAxis(view);
  const traces = curves.map((curve, index) => traceOf(curve, index, view, place));
  const rule = { type: 'line', yref: 'paper', y0: 0, y1: 1, line: { color: '#00a050', width: 1, dash: 'dot' } };
  const quantities = view.listed.map(name => stackNamed(name).quantity(view.column));
  const layout = {
    ...chartStyle(),
    hovermode: 'x unified',
    showlegend: true,
    legend: { orientation: 'h', y: 0, yref: 'container', yanchor: 'bottom', font: { size: 12 } },
    shapes: [{ ...rule, x0: place(picked), x1: place(picked) }],
    xaxis: axis,
    yaxis: verticalAxis(view, quantities.reduce((a, b) => (b.words.length > a.words.length ? b : a))),
    yaxis2: { overlaying: 'y', range: [0, 1], fixedrange: true, visible: false },
  };
  return Plotly.react(chart, [...traces, ...gapTraces(curves, view, place)], layout, chartOptions);
}

/** The shown map's mark that is nearest to a place on the chart. */
function markNear(chart, view, stack, x) {
  const { place } = horizontalAxis(view);
  const position = value => (view.xLog ? Math.log(value) : value);
  const categories = [...new Set(chart.data.flatMap(trace => trace.x))];
  const along = mark => (chart.layout.xaxis.type === 'category' ? categories.indexOf(place(mark.x)) : place(mark.x));
  const distance = mark => Math.abs(position(along(mark)) - position(x));
  return marksOf(stack, view).reduce((best, mark) => (distance(mark) < distance(best) ? mark : best));
}
