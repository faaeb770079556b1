// A map as PackedMap.cs writes it: the slices of its varied keys, one after another in each column.

const columnTypes = {
  i: Int32Array,
  j: Int32Array,
  m0Rounding: Float32Array,
  energyRounding: Float32Array,
  netM: Float32Array,
  status: Uint8Array,
  undecided: Uint8Array,
  stateUndecided: Uint8Array,
  note: Int32Array,
};

async function inflate(base64, Type) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, k) => text.charCodeAt(k));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Type(await new Response(stream).arrayBuffer());
}

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value)]));

class MapStack {
  static async unpack(packed) {
    const stack = Object.assign(new MapStack(), packed);
    stack.fine = 2 ** packed.refine;
    stack.m0 = new Axis(packed.m0, stack.fine);
    stack.energy = new Axis(packed.energy, stack.fine);
    stack.starts = [0];
    for (const count of packed.rowCounts) stack.starts.push(stack.starts.at(-1) + count);
    for (const [name, text] of Object.entries(packed.columns)) {
      stack.columns[name] = await inflate(text, columnTypes[name]);
    }
    for (const [name, text] of Object.entries(packed.ownColumns)) {
      stack.ownColumns[name] = await inflate(text, Float32Array);
    }
    return stack;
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
      return labels[numbers && !Number.isNaN(number) ? numbers.indexOf(nearest(numbers, number)) : 0];
    };
    return Object.fromEntries(this.keys.map(key => [key.name, labelOf(key)]));
  }

  /** The slice that has these labels of the keys; or null. The last key changes fastest. */
  slice(at) {
    const places = this.keys.map(key => key.labels.indexOf(at[key.name]));
    if (places.includes(-1)) return null;
    const index = this.keys.reduce((sum, key, k) => sum * key.labels.length + places[k], 0);
    const piece = column => column.subarray(this.starts[index], this.starts[index + 1]);
    return new LatticeMap({
      ...mapValues(this.columns, piece),
      own: mapValues(this.ownColumns, piece),
      stack: this,
      index,
      name: this.name,
      method: this.method,
      notes: this.notes,
      m0: this.m0,
      energy: this.energy,
      fine: this.fine,
      lines: this.lines[index],
      varied: this.keys.map((key, k) => `${key.name} = ${key.labels[places[k]]}`),
      options: [...this.options, ...this.keys.map((key, k) => key.options[places[k]])],
    });
  }
}
