// What the reader has chosen, and the views that follow from it. A view has the fields of View.cs, and its chart and
// its command both come from it alone.

/** The reader's choices, as the page's address holds them. One that does not suit a map is kept for those it does. */
function choicesIn(address) {
  const fields = new URLSearchParams(address.slice(1));
  const pairs = name => fields.getAll(name).map(text => text.split(/=(.*)/s));
  const number = name => (fields.has(name) ? Number(fields.get(name)) : NaN);
  const isZoom = ([, ends]) => ends.length === 4 && ends[0] < ends[1] && ends[2] < ends[3] && ends.every(isFinite);
  const zooms = pairs('zoom').map(([chart, ends = '']) => [chart, ends.split(',').map(Number)]);
  const words = ['map', 'column', 'minus', 'x', 'y', 'along', 'log', 'xLog'];
  return {
    ...Object.fromEntries(words.map(name => [name, fields.get(name)])),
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

/** What the page shows for the choices: one map, one of its rows, and a view for each chart that it has. */
function sceneOf(choices) {
  const stack = stackNamed(choices.map) ?? stacks[0];
  const subtrahends = stacks.filter(other => packedSheets(stack.name, other.name));
  const other = subtrahends.find(one => one.name === choices.minus);

  // Each key has one value on the whole page: the shown map's, or else that of the first map which varies it.
  const owners = [stack, other, ...stacks].filter(Boolean);
  const at = Object.assign({}, ...owners.reverse().map(one => one.labelsNear(choices.at)));
  const middle = ({ values }) => values[values.length >> 1];
  const given = name => (Number.isFinite(choices[name]) ? choices[name] : middle(stack[name]));
  const row = stack.rowNear(stack.sliceAt(at), { m0: given('m0'), energy: given('energy') });
  const column = other ? 'm_qss' : [choices.column, stack.mainColumn].find(name => stack.quantity(name));

  // A difference may vary a key that only the subtracted map has.
  const ofOther = Object.keys(packedSheets(stack.name, other?.name).keys).filter(name => !stack.key(name));
  const axes = [...stack.axes, ...ofOther.filter(name => other.axes.includes(name))];
  const first = (...names) => names.find(name => axes.includes(name));
  const along = first(choices.along, stack.mainAxis, ...axes);
  const y = first(choices.y, 'energy', ...axes.filter(name => name !== choices.x).reverse());
  const x = first(...[choices.x, 'm0', stack.mainKey, ...axes].filter(name => name !== y));

  const isPowerLaw = along === 'particles' && column === stack.mainColumn && column !== 'm_qss';
  const hasWords = stack.quantity(column).words.length > 0;
  const log = !hasWords && (choices.log === null ? isPowerLaw : choices.log === 'on');
  const view = (horizontal, vertical) => {
    const held = (stack.takesM0 ? gridAxes : ['energy']).filter(name => ![horizontal, vertical].includes(name));
    const cut = Object.fromEntries(held.map(name => [name, stack.label(name, row)]));

    // A zoom holds for every chart with the same axes, so that switching between maps compares them.
    const axes = `${horizontal}_${vertical ?? (other ? 'difference' : column)}`;
    const ends = choices.zooms[axes];
    const zoom = { axes, xRange: ends?.slice(0, 2), yRange: ends?.slice(2) };
    return { maps: [stack.name], column, minus: other?.name, x: horizontal, y: vertical, ...cut, at, log, ...zoom };
  };
  const views = { map: x && y && view(x, y), cut: along && { ...view(along), xLog: choices.xLog === 'on' } };
  return { stack, row, at, column, other, subtrahends, axes, log, views };
}

/** In single quotes, which bash and PowerShell both leave alone. */
const quoted = text => (/^[\w.=+/-]+$/.test(text) ? text : `'${text.replaceAll("'", `'"'"'`)}'`);

const spanFlag = (name, ends) => (ends ? `--${name} ${ends.map(end => Number(end.toPrecision(10)))}` : []);

/** The command that draws a view for print, in the sweep's folder, flag by flag. */
function commandOf(view, file) {
  const varied = [...view.maps, view.minus].flatMap(name => stackNamed(name)?.keys ?? []).map(key => key.name);
  const held = [...new Set(varied)].filter(key => key !== view.x && key !== view.y);
  const flag = (name, value) => (value === undefined ? [] : `--${name} ${quoted(value)}`);
  return [
    'hmf plot .',
    view.maps.map(name => flag('map', name)),
    ['minus', 'column', 'x', 'y', 'm0', 'energy', 'boundary'].map(name => flag(name, view[name])),
    held.map(key => flag('at', `${key}=${view.at[key]}`)),
    spanFlag('x-range', view.xRange),
    spanFlag('y-range', view.yRange),
    spanFlag('range', view.range),
    view.xLog ? '--x-log' : [],
    view.log ? '--log' : [],
    `--out ${file}.pdf`,
  ].flat(2);
}
