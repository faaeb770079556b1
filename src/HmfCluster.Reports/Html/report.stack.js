// A map as PackedMap.cs writes it: the slices of its varied keys, one after another in each column.

const columnTypes = {
  i: Int32Array,
  j: Int32Array,
  m0Rounding: Float32Array,
  energyRounding: Float32Array,
  value: Float32Array,
  netM: Float32Array,
  error: Float32Array,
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

  /** For each key, which of its values the reader has chosen: the same label, or else the nearest number. */
  placesOf(chosenLabels) {
    return this.keys.map(key => {
      const label = chosenLabels.get(key.name);
      if (key.labels.includes(label)) return key.labels.indexOf(label);
      const isNumber = key.numbers && !Number.isNaN(Number(label));
      return isNumber ? key.numbers.indexOf(nearest(key.numbers, Number(label))) : 0;
    });
  }

  /** The slice that has these values of the keys. The last key changes fastest. */
  slice(places) {
    const index = this.keys.reduce((sum, key, k) => sum * key.labels.length + places[k], 0);
    const piece = column => column.subarray(this.starts[index], this.starts[index + 1]);
    return new LatticeMap({
      ...mapValues(this.columns, piece),
      own: mapValues(this.ownColumns, piece),
      stack: this,
      name: this.name,
      method: this.method,
      notes: this.notes,
      m0: this.m0,
      energy: this.energy,
      fine: this.fine,
      lines: this.lines[index],
      varied: this.keys.map((key, k) => `${key.name} = ${key.labels[places[k]]}`),
      choices: this.keys.map((key, k) => `${key.name}=${key.labels[places[k]]}`),
      options: [...this.options, ...this.keys.map((key, k) => key.options[places[k]])],
    });
  }

  /** One point in each slice along a key, with the other keys held. A row is -1 where refinement left it out. */
  along(keyName, places, m0, energy) {
    const moved = this.keys.findIndex(key => key.name === keyName);
    return this.keys[moved].labels.map((_, place) => {
      const map = this.slice(places.with(moved, place));
      return { map, row: map.rowOf(m0, energy) };
    });
  }
}
