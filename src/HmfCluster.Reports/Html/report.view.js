// What the reader has chosen, and the views that follow from it. A view has the fields of View.cs, and its chart and
// its command both come from it alone.

const report = JSON.parse(document.getElementById('data').textContent);
const stacks = await Promise.all(report.maps.map(MapStack.unpack));
const stackNamed = name => stacks.find(stack => stack.name === name);
const statusCode = name => report.statuses.findIndex(status => status.name === name);
const [doubtful, unphysical, unfinished] = ['doubtful', 'unphysical', 'unfinished'].map(statusCode);

/** The reader's choices, as the page's address holds them. One that does not suit a map is kept for those it does. */
function choicesIn(address) {
  const fields = new URLSearchParams(address.slice(1));
  const pairs = name => fields.getAll(name).map(text => text.split(/=(.*)/s));
  const number = name => (fields.has(name) ? Number(fields.get(name)) : NaN);
  const isZoom = ([, ends]) => ends.length === 4 && ends[0] < ends[1] && ends[2] < ends[3] && ends.every(isFinite);
  const zooms = pairs('zoom').map(([chart, ends = '']) => [chart, ends.split(',').map(Number)]);
  return {
    ...Object.fromEntries(['map', 'column', 'minus', 'key'].map(name => [name, fields.get(name)])),
    m0: number('m0'),
    energy: number('energy'),
    at: Object.fromEntries(pairs('at')),
    hidden: fields.getAll('hide'),
    zooms: Object.fromEntries(zooms.filter(isZoom)),
  };
}

function addressOf({ at, hidden, zooms, ...plain }) {
  const pairs = (name, values) => Object.entries(values).map(([key, value]) => [name, `${key}=${value}`]);
  const given = Object.entries(plain).filter(([, value]) => value !== null && !Number.isNaN(value));
  const hiding = hidden.map(name => ['hide', name]);
  return `#${new URLSearchParams([...given, ...pairs('at', at), ...hiding, ...pairs('zoom', zooms)])}`;
}

/** What the page shows for the choices: one slice, one of its rows, and a view for each chart that it has. */
function sceneOf(choices) {
  const stack = stackNamed(choices.map) ?? stacks[0];

  // Each key has one value on the whole page: the shown map's, or else that of the first map which varies it.
  const at = Object.assign({}, ...[stack, ...stacks].reverse().map(one => one.labelsNear(choices.at)));
  const map = stack.slice(at);
  const given = axis =>
    (Number.isFinite(choices[axis]) ? choices[axis] : map[axis].values[map[axis].values.length >> 1]);
  const row = map.rowNear(given('m0'), given('energy'));
  const [ownM0, energy] = map.texts(row);
  const m0 = stack.takesM0 ? ownM0 : undefined;
  const column = [choices.column, 'lifetime', 'm_qss'].find(name => stack.quantity(name));

  const [hasM0s, hasEnergies] = [map.m0, map.energy].map(axis => axis.values.length > 1);
  const subtrahends = hasM0s && hasEnergies ? stacks.filter(other => other !== stack && other.slice(at)) : [];
  const minus = subtrahends.find(other => other.name === choices.minus)?.name;
  const key = stack.key(choices.key)?.name ?? stack.mainKey;
  const shared = { column: minus ? 'm_qss' : column, at };
  const curves = axes => curvesView({ ...shared, ...axes }, choices);
  const views = {
    map: hasM0s && hasEnergies && planeView(stack, { ...shared, minus }, choices),
    cut: (hasEnergies && curves({ x: 'energy', m0 })) || (hasM0s && curves({ x: 'm0', energy })),
    curve: key && curves({ x: key, m0, energy }),
  };
  return { map, row, at, column, minus, subtrahends, views };
}

/** A zoom holds for every chart with the same axes, so that switching between maps compares them. */
function zoomed(view, axes, choices) {
  const ends = choices.zooms[axes];
  return { ...view, axes, xRange: ends?.slice(0, 2), yRange: ends?.slice(2) };
}

function planeView(stack, shared, choices) {
  const axes = [...stack.m0.extent, ...stack.energy.extent].map(end => Number(end.toPrecision(4))).join('_');
  const view = zoomed({ ...shared, maps: [stack.name], x: 'm0', y: 'energy' }, axes, choices);

  // The colours span all slices, which the command must be told as it draws only one.
  const { range, words, colours } = stack.quantity(view.column);
  const followsData = words.length === 0 && ['Any', 'Decades'].includes(range);
  const valueAt = position => (colours.isLogarithmic ? 10 ** position : position);
  const spansSlices = followsData && stack.keys.length > 0;
  return { ...view, range: spansSlices ? [colours.from, colours.to].map(valueAt) : undefined };
}

/** With every map that has the column and a point there. Those that the reader has hidden are only in the legend. */
function curvesView(shared, choices) {
  const able = stacks.filter(stack => stack.quantity(shared.column) && marksOf(stack, shared).length > 0);
  const listed = able.map(stack => stack.name);
  const maps = listed.filter(name => !choices.hidden.includes(name));
  return zoomed({ ...shared, maps, listed }, `${shared.x}_${shared.column}`, choices);
}

/** One map's points along a view's horizontal axis, each with its slice and row. */
function marksOf(stack, { x, m0: held, energy, at }) {
  // Maps of thermal states have no m0, and share a chart only with each other.
  if (stack.takesM0 !== (held !== undefined || x === 'm0')) return [];
  const m0 = held ?? 0;
  if (x === 'm0' || x === 'energy') {
    const map = stack.slice(at);
    const rows = x === 'm0' ? map?.rowsAtEnergy(Number(energy)) : map?.rowsAtM0(Number(m0));
    return rows?.map(row => ({ map, row, x: map.point(row)[x] })) ?? [];
  }
  return (stack.key(x)?.labels ?? []).flatMap(label => {
    const map = stack.slice({ ...at, [x]: label });
    const row = map?.rowOf(Number(m0), Number(energy)) ?? -1;
    return row < 0 ? [] : { map, row, x: label };
  });
}

/** In single quotes, which bash and PowerShell both leave alone. */
const quoted = text => (/^[\w.=+/-]+$/.test(text) ? text : `'${text.replaceAll("'", `'"'"'`)}'`);

/** The command that draws a view for print, in the sweep's folder, flag by flag. */
function commandOf(view, file) {
  const varied = [...view.maps, view.minus].flatMap(name => stackNamed(name)?.keys ?? []).map(key => key.name);
  const held = [...new Set(varied)].filter(key => key !== view.x);
  const flag = (name, value) => (value === undefined ? [] : `--${name} ${quoted(value)}`);
  const span = (name, ends) => (ends ? `--${name} ${ends.map(end => Number(end.toPrecision(10)))}` : []);
  return [
    'hmf plot .',
    view.maps.map(name => flag('map', name)),
    flag('minus', view.minus),
    flag('column', view.column),
    ['x', 'y', 'm0', 'energy'].map(name => flag(name, view[name])),
    held.map(key => flag('at', `${key}=${view.at[key]}`)),
    span('x-range', view.xRange),
    span('y-range', view.yRange),
    span('range', view.range),
    view.xLog ? '--x-log' : [],
    view.yLog ? '--y-log' : [],
    `--out ${file}.pdf`,
  ].flat(2);
}
