// What all charts share. A position is a value, or on a logarithmic axis its logarithm, as in Scale.cs and in Plotly.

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

/** The tool that the reader has picked stays picked. */
const chartStyle = chart => ({
  margin: { l: 60, r: 10, t: 30, b: 50 },
  font: { size: innerWidth < 600 ? 12 : 14 },
  dragmode: chart.layout?.dragmode ?? (isTouched ? false : 'zoom'),
});
const gridTitles = { m0: '<i>m</i><sub>0</sub>', energy: '<i>ε</i>' };
const numberOrGap = value => (Number.isFinite(value) ? value : null);
const pickedColour = '#00a050';

/** Plotly reads markup in names and labels. */
const escaped = text => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

function positionOn({ isLogarithmic, isRoot, zero }, value) {
  if (isLogarithmic) return Math.max(Math.log10(Math.max(value, 0)), zero ?? -Infinity);
  return isRoot ? Math.sqrt(value) : value;
}

function valueOn({ isLogarithmic, isRoot }, position) {
  if (isLogarithmic) return 10 ** position;
  return isRoot ? position ** 2 : position;
}

/** What Plotly must be given to draw a value at its position; null if the scale has no place for it. */
function drawnOn(scale, value) {
  if (!scale.isLogarithmic || value > 0) return numberOrGap(value);
  return value === 0 && Number.isFinite(scale.zero) ? 10 ** scale.zero : null;
}

/** A zoom from another chart may not suit this scale. */
const suited = (range, { isLogarithmic, words }) => (words || (isLogarithmic && range?.[0] <= 0) ? undefined : range);

/** Between the ends of a zoom, a logarithmic scale has no place for 0. */
function zoomedScale(scale, range) {
  if (!range) return scale;
  const [from, to] = range.map(end => positionOn({ ...scale, zero: null }, end));
  return { ...scale, from, to, zero: null };
}

/** An axis for Plotly. One whose scale has no ends follows the data. */
function frame(text, scale = {}) {
  const axis = {
    title: { text },
    type: scale.isLogarithmic ? 'log' : 'linear',
    ...(scale.from === undefined ? { autorange: true } : { range: [scale.from, scale.to] }),
    ticks: 'outside',
    showline: true,
    mirror: true,
    zeroline: false,
    automargin: true,
    exponentformat: 'power',
  };
  if (scale.words) return { ...axis, tickvals: [...scale.words.keys()], ticktext: scale.words, fixedrange: true };
  if (!scale.isLogarithmic) return axis;
  const ticks = logTicks(scale);
  return { ...axis, tickvals: ticks.map(([value]) => value), ticktext: ticks.map(([, text]) => text) };
}

/** Each with its whole number: Plotly would call 200 and 400 only 2 and 4. */
function logTicks({ from, to, zero }) {
  const ofZero = Number.isFinite(zero) ? [[10 ** zero, '0']] : [];
  const low = ofZero.length > 0 ? zero + 0.4 : from;
  const textOf = (multiple, power) => (low > -3.3 && to < 5
    ? rounded(multiple * 10 ** power, 3)
    : `${multiple > 1 ? `${multiple}×` : ''}10<sup>${power}</sup>`);
  const ticks = [];
  for (let power = Math.floor(low); power <= to; power += Math.ceil((to - low) / 8)) {
    ticks.push(...(to - low < 3 ? [1, 2, 5] : [1]).map(multiple => [multiple * 10 ** power, textOf(multiple, power)]));
  }
  const inside = ticks.filter(([value]) => !isOutside(Math.log10(value), [low, to]));
  const even = [0.1, 0.5, 0.9].map(share => rounded(10 ** (low + share * (to - low)), 3)).map(text => [+text, text]);
  return [...ofZero, ...(inside.length > 1 ? inside : even)];
}

/** The positions under the pointer; or null outside the frame. */
function placeUnder(chart, { clientX, clientY }) {
  const box = chart.querySelector('.nsewdrag').getBoundingClientRect();
  const shares = [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height];
  if (shares.some(share => !(share >= 0 && share <= 1))) return null;
  return [chart.layout.xaxis, chart.layout.yaxis].map(({ range: [from, to] }, k) => from + shares[k] * (to - from));
}

/** To a thousandth of the span, so that the command stays short and the chart shows exactly its range. */
function rangeOf({ range, type }) {
  const [from, to] = range.map(end => (type === 'log' ? 10 ** end : end));
  const digits = 3 + Math.max(0, Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to)) / (to - from))));
  return [from, to].map(end => Number(end.toPrecision(Math.min(digits, 10))));
}

const isOutside = (value, range) => value < range?.[0] || value > range?.[1];
