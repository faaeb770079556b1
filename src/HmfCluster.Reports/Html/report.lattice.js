// A map's points by lattice address: `fine` lattice steps lie between two points of the base grid.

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

class Axis {
  constructor({ values, end, decimals }, fine) {
    // One value alone gets a neighbour, which only gives its cell a width.
    this.knots = values.length > 1 ? values : [values[0], values[0] + 2 * fine * (end - values[0])];
    this.values = values;
    this.fine = fine;
    this.rounding = 0.6 * 10 ** -decimals;
    this.last = (values.length - 1) * fine;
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

  /** The lattice index that has this coordinate, but for rounding; or -1. */
  exactIndex(coordinate) {
    const index = Math.round(this.index(coordinate));
    const isInside = index >= 0 && index <= this.last;
    return isInside && Math.abs(this.coordinate(index) - coordinate) < this.rounding ? index : -1;
  }

  /** As a sweep file spells it: coordinates have at most 12 decimals. */
  text(index, rounding = 0) {
    return (this.coordinate(index) + rounding).toFixed(12).replace(/\.?0+$/, '').replace(/^-0$/, '0');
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

/** One slice of a map: its axes, and a column of each kind with a value for every row. */
class LatticeMap {
  constructor(fields) {
    Object.assign(this, fields);
  }

  /** The first row at or after (i, j). */
  seek(i, j) {
    if (this.fine === 1) return i * this.energy.values.length + j;
    return bisect(this.i.length, row => this.i[row] > i || (this.i[row] === i && this.j[row] >= j));
  }

  /** The row whose cell holds this place of the lattice, trying the finest cells first; or -1. */
  rowAt(u, v) {
    for (let step = 1; step <= this.fine; step *= 2) {
      const i = Math.round(u / step) * step;
      const j = Math.round(v / step) * step;
      const row = this.seek(i, j);
      if (this.i[row] === i && this.j[row] === j) return row;
    }
    return -1;
  }

  /** The row of exactly this point; or -1. */
  rowOf(m0, energy) {
    const i = this.m0.exactIndex(m0);
    const j = this.energy.exactIndex(energy);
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

  /** The row's m0 and energy, as its table spells them. */
  texts(row) {
    return [this.m0.text(this.i[row], this.m0Rounding[row]), this.energy.text(this.j[row], this.energyRounding[row])];
  }

  command(row) {
    const [m0, energy] = this.texts(row);
    const point = `--m0 ${m0} --energy ${energy}`;
    return ['hmf point --method', this.method, point, ...this.options].join(' ');
  }
}
