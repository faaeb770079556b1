// A map's points by lattice address, as PackedMap.cs writes them: `fine` lattice steps lie between two points of the base grid.

/** The first index in [0, count) for which `reached` holds, or count. */
function bisect(count, reached) {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (reached(middle)) high = middle; else low = middle + 1;
  }
  return low;
}

class Axis {
  constructor({ values, end }, fine) {
    // One value alone gets a neighbour, which only gives its cell a width.
    this.knots = values.length > 1 ? values : [values[0], values[0] + 2 * fine * (end - values[0])];
    Object.assign(this, { values, fine, last: (values.length - 1) * fine });
    this.extent = [this.coordinate(-0.5), this.coordinate(this.last + 0.5)];
  }

  coordinate(index) {
    const below = Math.max(0, Math.min(this.knots.length - 2, Math.floor(index / this.fine)));
    return this.knots[below] + (this.knots[below + 1] - this.knots[below]) * (index / this.fine - below);
  }

  index(coordinate) {
    const below = bisect(this.knots.length - 2, k => this.knots[k + 1] > coordinate);
    return this.fine * (below + (coordinate - this.knots[below]) / (this.knots[below + 1] - this.knots[below]));
  }

  /** The lattice index that has this coordinate, or -1. Different coordinates differ by at least 1e-12. */
  exactIndex(coordinate) {
    const index = Math.round(this.index(coordinate));
    return index >= 0 && index <= this.last && Math.abs(this.coordinate(index) - coordinate) < 4e-13 ? index : -1;
  }

  /** As a sweep file spells it: coordinates have at most 12 decimals. */
  text(index) {
    return this.coordinate(index).toFixed(12).replace(/\.?0+$/, '').replace(/^-0$/, '0');
  }

  /** The edges of at most `most` strips that cover a range. Once they fit, no cell's edge falls inside a strip. */
  strips(range, most) {
    const [from, to] = range.map(end => Math.max(-0.5, Math.min(this.last + 0.5, this.index(end))));
    const finest = this.fine > 1 ? 0.5 : 1;
    const step = finest * Math.max(1, Math.ceil((to - from) / finest / most));
    const edges = [Math.floor((from + 0.5) / finest) * finest - 0.5];
    do edges.push(Math.min(edges.at(-1) + step, this.last + 0.5)); while (edges.at(-1) < to);
    return edges;
  }
}

class LatticeMap {
  static async unpack(packed) {
    const types = {
      i: Int32Array, j: Int32Array, value: Float32Array, error: Float32Array, status: Uint8Array, undecided: Uint8Array, note: Int32Array,
    };
    const map = Object.assign(new LatticeMap(), packed, { fine: 2 ** packed.refine });
    [map.m0, map.energy] = [new Axis(packed.m0, map.fine), new Axis(packed.energy, map.fine)];
    for (const [name, Type] of Object.entries(types)) {
      const text = atob(packed.columns[name]);
      const bytes = new Uint8Array(text.length).map((_, k) => text.charCodeAt(k));
      const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
      map[name] = new Type(await new Response(stream).arrayBuffer());
    }
    return map;
  }

  /** The first row at or after (i, j). */
  seek(i, j) {
    return this.fine === 1 ? i * this.energy.values.length + j
      : bisect(this.i.length, row => this.i[row] > i || (this.i[row] === i && this.j[row] >= j));
  }

  /** The row whose cell holds this place of the lattice, trying the finest cells first; or -1. */
  rowAt(u, v) {
    for (let step = 1; step <= this.fine; step *= 2) {
      const [i, j] = [Math.round(u / step) * step, Math.round(v / step) * step];
      const row = this.seek(i, j);
      if (this.i[row] === i && this.j[row] === j) return row;
    }
    return -1;
  }

  /** The row of exactly this point; or -1. */
  rowOf(m0, energy) {
    const [i, j] = [this.m0.exactIndex(m0), this.energy.exactIndex(energy)];
    const row = this.seek(i, j);
    return this.i[row] === i && this.j[row] === j ? row : -1;
  }

  /** The column nearest to m0, with its rows; or null if the map does not reach there. */
  column(m0) {
    if (m0 < this.m0.extent[0] || m0 > this.m0.extent[1]) return null;
    const i = Math.min(this.m0.last, Math.round(this.m0.index(m0) / this.fine) * this.fine);
    const first = this.seek(i, 0);
    return { i, rows: Array.from({ length: this.seek(i + 1, 0) - first }, (_, k) => first + k) };
  }

  command(row) {
    const point = `--m0 ${this.m0.text(this.i[row])} --energy ${this.energy.text(this.j[row])}`;
    return ['hmf point --method', this.method, point, ...this.options].join(' ');
  }
}
