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
  constructor({ values, end, decimals, isLogarithmic }, fine) {
    // One value alone gets a neighbour, which only gives its cell a width.
    this.knots = values.length > 1 ? values : [values[0], values[0] + 2 * fine * (end - values[0])];
    this.values = values;
    this.fine = fine;
    this.rounding = 0.6 * 10 ** -decimals;
    this.last = (values.length - 1) * fine;
    this.isLogarithmic = isLogarithmic;
    this.extent = [this.place(-0.5), this.place(this.last + 0.5)];
  }

  coordinate(index) {
    const below = Math.max(0, Math.min(this.knots.length - 2, Math.floor(index / this.fine)));
    return this.knots[below] + (this.knots[below + 1] - this.knots[below]) * (index / this.fine - below);
  }

  index(coordinate) {
    const below = bisect(this.knots.length - 2, k => this.knots[k + 1] > coordinate);
    return this.fine * (below + (coordinate - this.knots[below]) / (this.knots[below + 1] - this.knots[below]));
  }

  /** Where a chart draws an index. On a logarithmic axis too, cells meet midway between their points. */
  place(index) {
    if (!this.isLogarithmic) return this.coordinate(index);
    const below = Math.max(0, Math.min(this.last - 1, Math.floor(index)));
    return this.coordinate(below) * (this.coordinate(below + 1) / this.coordinate(below)) ** (index - below);
  }

  /** The inverse of `place`. */
  indexOfPlace(place) {
    if (!this.isLogarithmic) return this.index(place);
    const below = Math.max(0, Math.min(this.last - 1, Math.floor(this.index(place))));
    const [low, high] = [this.coordinate(below), this.coordinate(below + 1)];
    return below + Math.log(place / low) / Math.log(high / low);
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
    const [from, to] = range.map(end => Math.max(-0.5, Math.min(this.last + 0.5, this.indexOfPlace(end))));
    const finest = this.fine > 1 ? 0.5 : 1;
    const step = finest * Math.max(1, Math.ceil((to - from) / finest / most));
    const edges = [Math.floor((from + 0.5) / finest) * finest - 0.5];
    do edges.push(Math.min(edges.at(-1) + step, this.last + 0.5)); while (edges.at(-1) < to);
    return edges;
  }
}

/** The value of an ascending list that is nearest to x. */
function nearest(values, x) {
  const above = bisect(values.length - 1, k => values[k] >= x);
  return above > 0 && x - values[above - 1] < values[above] - x ? values[above - 1] : values[above];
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
    if (i < 0 || j < 0) return -1;
    const row = this.seek(i, j);
    return this.i[row] === i && this.j[row] === j ? row : -1;
  }

  /** The row of this point, or else of the nearest on the base grid. */
  rowNear(m0, energy) {
    const row = this.rowOf(m0, energy);
    return row >= 0 ? row : this.rowOf(nearest(this.m0.values, m0), nearest(this.energy.values, energy));
  }

  /** The rows at exactly this m0, by energy. */
  rowsAtM0(m0) {
    const i = this.m0.exactIndex(m0);
    if (i < 0) return [];
    const first = this.seek(i, 0);
    return Array.from({ length: this.seek(i + 1, 0) - first }, (_, k) => first + k);
  }

  /** The rows at exactly this energy, by m0. */
  rowsAtEnergy(energy) {
    const j = this.energy.exactIndex(energy);
    return [...this.j.keys()].filter(row => this.j[row] === j);
  }

  /** NaN where the row, or the whole map, has none. */
  value(column, row) {
    return this.own[column]?.[row] ?? NaN;
  }

  point(row) {
    const [m0, energy] = this.texts(row).map(Number);
    return { m0, energy };
  }

  /** The row's m0 and energy, as its table spells them. */
  texts(row) {
    return [this.m0.text(this.i[row], this.m0Rounding[row]), this.energy.text(this.j[row], this.energyRounding[row])];
  }

  /** The words of the command that solves the row again. */
  command(row) {
    const [m0, energy] = this.texts(row);
    const start = this.stack.takesM0 ? [`--m0 ${m0}`] : [];
    return ['hmf point', `--method ${this.method}`, ...start, `--energy ${energy}`, ...this.options];
  }
}
