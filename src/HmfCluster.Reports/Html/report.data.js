// The data as the classes Packed*.cs write it. A row is numbered within its whole map, slice after slice.

const report = JSON.parse(document.getElementById('data').textContent);
const statusCode = name => report.statuses.findIndex(status => status.name === name);
const [doubtful, unphysical, unfinished] = ['doubtful', 'unphysical', 'unfinished'].map(statusCode);
const gridAxes = ['m0', 'energy'];

async function inflate(base64, Type) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, k) => text.charCodeAt(k));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Type(await new Response(stream).arrayBuffer());
}

/** The first index in [0, count) for which `reached` holds, or count. */
function bisect(count, reached) {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The place in an ascending list of the value that is nearest to x. */
function placeNear(values, x) {
  const above = bisect(values.length - 1, k => values[k] >= x);
  return above > 0 && x - values[above - 1] < values[above] - x ? above - 1 : above;
}

class MapStack {
  static async unpack(packed) {
    const stack = Object.assign(new MapStack(), packed);
    const types = { netM: Float64Array, note: Int32Array };
    for (const [name, text] of Object.entries(packed.columns)) {
      stack[name] = await inflate(text, types[name] ?? Uint8Array);
    }
    for (const [name, text] of Object.entries(packed.ownColumns)) {
      stack.ownColumns[name] = await inflate(text, Float32Array);
    }
    for (const axis of gridAxes.map(name => stack[name])) {
      axis.places = await inflate(axis.places, Int32Array);
      axis.numbers = axis.labels.map(Number);
    }
    stack.starts = [0];
    for (const count of packed.rowCounts) stack.starts.push(stack.starts.at(-1) + count);

    // The last key changes fastest.
    stack.keys.reduceRight((stride, key) => (key.stride = stride) * key.labels.length, 1);
    return stack;
  }

  /** The names of the axes along which it has several values. */
  get axes() {
    const ofGrid = gridAxes.filter(name => this[name].values.length > 1);
    return [...ofGrid, ...this.keys.filter(key => key.labels.length > 1).map(key => key.name)];
  }

  quantity(name) {
    return this.quantities.find(quantity => quantity.name === name);
  }

  key(name) {
    return this.keys.find(key => key.name === name);
  }

  /** For each key, the label that is wanted, or else that of the nearest number, or else the first. */
  labelsNear(wanted) {
    const labelOf = ({ name, labels, numbers }) => {
      if (labels.includes(wanted[name])) return wanted[name];
      const number = Number(wanted[name]);
      return labels[numbers && !Number.isNaN(number) ? placeNear(numbers, number) : 0];
    };
    return Object.fromEntries(this.keys.map(key => [key.name, labelOf(key)]));
  }

  sliceAt(labels) {
    return this.keys.reduce((sum, key) => sum + key.stride * key.labels.indexOf(labels[key.name]), 0);
  }

  sliceOf(row) {
    return bisect(this.starts.length, slice => this.starts[slice] > row) - 1;
  }

  placeOn(key, slice) {
    return Math.floor(slice / key.stride) % key.labels.length;
  }

  /** A row's value on any axis, as a table spells it. */
  label(name, row) {
    const key = this.key(name);
    return key ? key.labels[this.placeOn(key, this.sliceOf(row))] : this[name].labels[this[name].places[row]];
  }

  /** Tells whether a row has this m0 and this energy, but for rounding. One that is undefined may be any. */
  isOnCut(held) {
    const cuts = gridAxes.filter(name => held[name] !== undefined).map(name => [this[name], Number(held[name])]);
    return row => cuts.every(([axis, at]) => Math.abs(axis.numbers[axis.places[row]] - at) <= axis.rounding + 1e-13);
  }

  rowsOn(slice, held) {
    const rows = Array.from({ length: this.rowCounts[slice] }, (_, k) => this.starts[slice] + k);
    return rows.filter(this.isOnCut(held));
  }

  /** The row of this point, or else of the nearest on the base grid. */
  rowNear(slice, point) {
    const onBase = name => this[name].values[placeNear(this[name].values, point[name])];
    return this.rowsOn(slice, point)[0] ?? this.rowsOn(slice, { m0: onBase('m0'), energy: onBase('energy') })[0];
  }

  /** NaN where the row, or the whole map, has none. */
  value(column, row) {
    return this.ownColumns[column]?.[row] ?? NaN;
  }

  /** The value of each key in a slice, with those of the keys in step. */
  varied(slice) {
    const textOf = (key, place) => `${key.name} = ${key.labels[place]}${key.inStep[place]}`;
    return this.keys.map(key => textOf(key, this.placeOn(key, slice)));
  }

  /** The words of the command that solves the row again. */
  command(row) {
    const flags = (this.takesM0 ? gridAxes : ['energy']).map(name => `--${name} ${this.label(name, row)}`);
    const varied = this.keys.map(key => key.options[this.placeOn(key, this.sliceOf(row))]);
    return ['hmf point', `--method ${this.method}`, ...flags, ...this.options, ...varied];
  }
}

const stacks = await Promise.all(report.maps.map(MapStack.unpack));
const stackNamed = name => stacks.find(stack => stack.name === name);
