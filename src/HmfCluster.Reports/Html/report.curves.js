// The chart of curves: every map that has points along one axis, through the picked point.

const mostDots = 5000;

/** Why a map cannot be in a view of another; or nothing. */
function whyNotIn(stack, view, shown) {
  const variesAxis = [stack, stackNamed(view.minus)].some(one => one?.key(view.x));
  if (view.minus && !packedSheets(stack.name, view.minus)) return `shares no point with ${view.minus}`;
  if (!stack.quantity(view.column)) return `has no ${view.column}`;
  if (!gridAxes.includes(view.x) && !variesAxis) return `does not vary ${view.x}`;
  if (!stack.takesM0 && view.x === 'm0') return 'starts from thermal states, which have no m₀';
  if (stack.takesM0 && !shown.takesM0 && stack.axes.includes('m0')) return 'has several m₀, and a thermal state none';
  return undefined;
}

/** A map's physical points in a view, in order along its axis. */
async function curveOf(stack, view) {
  const reader = readerOf(stack.name, view);
  const cells = await cellsOf(stack.name, stack.takesM0 ? view : { ...view, m0: undefined });
  const distinct = new Map(cells.map(cell => [`${cell.row} ${cell.partner}`, cell]));
  const all = [...distinct.values()].map(cell => ({ ...cell, label: reader.label(view.x, cell) }))
    .sort((a, b) => a.row - b.row || a.partner - b.partner);
  return { stack, reader, all, marks: all.filter(mark => reader.status(mark) !== unphysical) };
}

/** All that a view of curves draws, and a sentence on each map that it leaves out. */
async function curvesOf(asked, hidden) {
  const shown = stackNamed(asked.maps[0]);
  const others = stacks.filter(stack => stack.name !== asked.minus);
  const reasons = new Map(others.map(stack => [stack, whyNotIn(stack, asked, shown)]));
  const able = await Promise.all(others.filter(stack => !reasons.get(stack)).map(stack => curveOf(stack, asked)));
  able.filter(curve => curve.all.length === 0).forEach(({ stack }) => reasons.set(stack, 'has no point on this cut'));

  // hmf plot cannot cut a thermal state at an m0, so it draws one only beside maps that need no such cut.
  const needsCut = able.some(({ stack }) => !reasons.get(stack) && stack.axes.includes('m0'));
  const thermal = able.filter(({ stack }) => !stack.takesM0 && !reasons.get(stack));
  if (needsCut) thermal.forEach(({ stack }) => reasons.set(stack, 'starts from thermal states, which have no m₀'));
  const curves = able.filter(({ stack }) => !reasons.get(stack))
    .map(curve => ({ ...curve, isShown: !hidden.includes(curve.stack.name) }));
  const maps = curves.filter(curve => curve.isShown).map(curve => curve.stack.name);
  const view = { ...asked, maps, m0: thermal.length > 0 && !needsCut ? undefined : asked.m0 };
  const lacking = [...reasons].filter(([, why]) => why).map(([{ name }, why]) => `Map ${name} ${why}.`);
  return { ...(curves.length > 0 ? withScales(view, curves) : { view }), curves, lacking };
}

/** As Scale.Logarithmic: a 0 among the values gets a place of its own, below the rest. */
function logScale(values) {
  const logs = values.filter(value => value > 1e-30).map(Math.log10).sort((a, b) => a - b);
  const [low, high] = [logs[0] ?? 0, logs.at(-1) ?? 0];
  const margin = Math.max(0.05 * (high - low), (0.7 - high + low) / 2);
  if (!values.includes(0)) return { isLogarithmic: true, from: low - margin, to: high + margin };
  const zero = low - margin - Math.max(0.2 * (high - low), 0.5);
  return { isLogarithmic: true, from: zero - margin, to: high + margin, zero };
}

/** Which maps are shown decides the scales, by the rules of Chart.cs and CurveFigure.cs. */
function withScales(view, curves) {
  const shown = curves.some(curve => curve.isShown) ? curves.filter(curve => curve.isShown) : curves;
  const quantity = shown.map(curve => curve.reader.quantity)
    .reduce((a, b) => (b.words.length > a.words.length ? b : a));
  const axis = shown[0].stack.key(view.x) ?? stackNamed(view.minus)?.key(view.x) ?? shown[0].stack[view.x];
  const labels = [...new Set(shown.flatMap(curve => curve.marks.map(mark => mark.label)))];
  const number = label => (axis.numbers ? Number(label) : labels.indexOf(label));

  const isPowerLaw = (view.log || quantity.range === 'Decades') && view.x === 'particles';
  const mayBeLog = Boolean(axis.numbers) && labels.every(label => label >= 0);
  const isLogByItself = Boolean(axis.numbers) && (isPowerLaw || axis.isLogarithmic);
  const xLog = isLogByItself || (view.xLog && mayBeLog);
  const ofWords = words => ({ words, from: -0.5, to: words.length - 0.5 });
  const across = xLog ? logScale(labels.map(Number)) : axis.numbers ? {} : ofWords(labels.map(escaped));

  const xRange = suited(view.xRange, across);
  const inView = shown.flatMap(({ marks, reader }) => marks
    .filter(mark => !isOutside(number(mark.label), xRange))
    .map(mark => [reader.value(mark), reader.error(mark) || 0]));
  const sizes = inView.map(([value]) => value).filter(Boolean).sort((a, b) => a - b);
  const spansDecades = sizes[0] > 0 && sizes.at(-1) > 30 * sizes[0];
  const log = quantity.words.length === 0 && (view.log || quantity.range === 'Decades' || (xLog && spansDecades));
  const reaches = inView.flatMap(([value, error]) => [value + error, Math.max(value - error, value / 2)]);
  const up = log ? logScale(reaches) : quantity.words.length > 0 ? ofWords(quantity.words) : {};
  const yRange = suited(view.yRange, up);
  return {
    view: { ...view, xLog, log, xRange, yRange },
    quantity,
    across: { title: axis.title ?? gridTitles[view.x], scale: zoomedScale(across, xRange), number },
    up: zoomedScale(up, yRange),
    canSwitchX: mayBeLog && !isLogByItself,
  };
}

function tracesOf({ stack, reader, marks, isShown }, index, { view, across, up }) {
  const isDoubtful = marks.map(mark => reader.status(mark) === doubtful);
  const held = [stack, stackNamed(view.minus)].flatMap(one => one?.keys ?? []).map(key => key.name);
  const words = [...new Set(held)].filter(name => name !== view.x).map(name => `${name} = ${view.at[name]}`);
  const m0 = view.m0 === undefined && view.x !== 'm0' && stack.takesM0 ? [`m₀ = ${stack.m0.labels[0]}`] : [];
  const law = view.xLog && view.log && view.x === 'particles' && !view.minus
    && stack.lines.fits[`${view.column} ${marks[0]?.row}`];
  const colour = report.series[index % report.series.length];
  const textOf = mark => valueText(reader.value(mark), reader.error(mark), reader.quantity.words);
  const trace = {
    name: escaped([view.minus ? `${stack.name} − ${view.minus}` : stack.name, ...m0, ...words].join(', ')),
    meta: [stack.name],
    visible: isShown || 'legendonly',
    x: marks.map(mark => drawnOn(across.scale, across.number(mark.label))),
    y: marks.map(mark => drawnOn(up, reader.value(mark))),
    error_y: { array: marks.map(mark => numberOrGap(reader.error(mark))), thickness: 1, width: 0 },
    hovertext: marks.map((mark, k) => textOf(mark) + (isDoubtful[k] ? ', doubtful' : '')),
    hovertemplate: '%{hovertext}',
    mode: law ? 'markers' : marks.length > mostDots ? 'lines' : 'lines+markers',
    line: { color: colour, width: 1.5, dash: index < report.series.length ? 'solid' : 'dash' },
    marker: {
      color: colour,
      size: isDoubtful.map(is => (is ? 9 : 5)),
      symbol: isDoubtful.map(is => (is ? 'circle-open' : 'circle')),
      opacity: 1,
      line: { width: isDoubtful.map(Number) },
    },
  };
  if (!law || !isShown) return [trace];
  const x = [across.scale.from, across.scale.to].map(end => 10 ** end);
  const y = x.map(count => law.factor * count ** law.exponent);
  return [trace, { name: law.text, x, y, mode: 'lines', hoverinfo: 'skip', line: { color: colour, dash: 'dash' } }];
}

/** Points without a value, as crosses along the lower edge: one trace for each reason. */
function gapTraces({ view, curves, across }) {
  const gaps = curves.filter(curve => curve.isShown).flatMap(({ stack, reader, marks }) => marks
    .filter(mark => Number.isNaN(reader.value(mark)))
    .map(mark => ({ ...mark, name: stack.name, code: reader.status(mark) > doubtful ? reader.status(mark) : 0 })));
  return [...new Set(gaps.map(gap => gap.code))].map(code => {
    const own = gaps.filter(gap => gap.code === code);
    return {
      name: code === 0 ? `no ${view.column}` : report.statuses[code].name,
      x: own.map(gap => drawnOn(across.scale, across.number(gap.label))),
      y: own.map(() => 0.02),
      yaxis: 'y2',
      hovertext: own.map(gap => escaped(gap.name)),
      hovertemplate: '%{hovertext}',
      mode: 'markers',
      marker: { symbol: 'x', size: 7, color: report.statuses[code || unfinished].colour },
    };
  });
}

/** `picked` is the label of the picked point on the horizontal axis. */
function drawCurves(chart, drawn, picked) {
  const { view, curves, quantity, across, up } = drawn;
  const x = drawnOn(across.scale, across.number(picked));
  const rule = { type: 'line', yref: 'paper', y0: 0, y1: 1, line: { color: pickedColour, width: 1, dash: 'dot' } };

  // A scan of a resolution moves m so little that an axis from zero would show nothing.
  const isScan = quantity.range === 'ZeroToOne' && !gridAxes.includes(view.x);
  const layout = {
    ...chartStyle(chart),
    hovermode: 'x unified',
    showlegend: true,
    legend: { orientation: 'h', y: 0, yref: 'container', yanchor: 'bottom', font: { size: 12 } },
    shapes: x === null ? [] : [{ ...rule, x0: x, x1: x }],
    xaxis: frame(across.title, across.scale),
    yaxis: {
      ...frame(up.words ? '' : quantity.title, up),
      tickangle: up.words ? -90 : 0,
      rangemode: quantity.range === 'Any' || isScan ? 'normal' : 'tozero',
    },
    yaxis2: { overlaying: 'y', range: [0, 1], fixedrange: true, visible: false },
  };
  const traces = curves.flatMap((curve, index) => tracesOf(curve, index, drawn));
  return Plotly.react(chart, [...traces, ...gapTraces(drawn)], layout, chartOptions);
}

/** The mark of a map that is nearest to a position on the horizontal axis, if it has any. */
function markNear({ curves, across }, stack, position) {
  const distance = mark => Math.abs(positionOn(across.scale, across.number(mark.label)) - position);
  const marks = curves.find(curve => curve.stack === stack)?.all ?? [];
  return marks.reduce((best, mark) => (distance(mark) < distance(best) ? mark : best), marks[0]);
}
