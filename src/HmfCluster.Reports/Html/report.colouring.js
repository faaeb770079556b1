// What the colours of a map stand for. Each colouring finds the row to show at a place of the map's lattice, and
// gives its size, its status and a line for the tip.

const mQss = '|<i>m</i><sub>QSS</sub>|';

/** Errors and differences span decades, so they go by their square root. */
const rootScale = (top, ticks) => ({ shade: size => Math.sqrt(size / top), ticks });

/** What the curves beside the map show. */
const mQssCurve = {
  name: 'm_qss',
  title: mQss,
  value: (map, row) => map.value[row],
  error: (map, row) => map.error[row],
};

const ownRows = map => ({
  rowAt: (u, v) => map.rowAt(u, v),
  status: row => map.status[row],
  line: () => '',
  curve: mQssCurve,
});

const byValue = map => ({
  ...ownRows(map),
  title: mQss,
  size: row => map.value[row],
  shade: size => size,
  ticks: [0, 0.2, 0.4, 0.6, 0.8, 1],
  undecided: map.undecided,
  undecidedName: 'phase undecided',
});

const byError = map => ({
  ...ownRows(map),
  ...rootScale(0.1, [0, 0.001, 0.005, 0.01, 0.02, 0.05, 0.1]),
  title: 'error',
  size: row => map.error[row],
  curve: { name: 'error', title: 'error', value: (other, row) => other.error[row], error: () => NaN },
});

/** Any other column, on a scale that all slices share. */
function byColumn(map, { name, errorName, isLogarithmic, words }) {
  const [forth, back] = isLogarithmic ? [Math.log, Math.exp] : [Number, Number];
  const positions = map.stack.ownColumns[name].map(forth).filter(Number.isFinite).sort();
  const low = positions[0];
  const span = positions.at(-1) - low || 1;
  const ofNumbers = {
    ...ownRows(map),
    title: name,
    size: row => map.own[name][row],
    shade: size => (forth(size) - low) / span,
    ticks: [0.02, 0.25, 0.5, 0.75, 0.98].map(share => Number(back(low + share * span).toPrecision(3))),
    absent: `no ${name}`,
    curve: {
      name,
      title: name,
      value: (other, row) => other.own[name]?.[row] ?? NaN,
      error: (other, row) => (errorName === 'error' ? other.error : other.own[errorName])?.[row] ?? NaN,
      isLogarithmic,
      words,
    },
  };
  if (words.length === 0) return ofNumbers;
  return {
    ...ofNumbers,
    shade: code => (code + 0.5) / words.length,
    ticks: words.map((_, code) => code),
    words,
    undecided: map.stateUndecided,
    undecidedName: 'state undecided',
  };
}

const fullName = map => [map.name, ...map.varied].join(', ');

/** The value of an ascending list that is nearest to x. */
function nearest(values, x) {
  const above = bisect(values.length - 1, k => values[k] >= x);
  return above > 0 && x - values[above - 1] < values[above] - x ? values[above - 1] : values[above];
}

/** Nothing is interpolated: a cell that the other map lacks shows the nearest point that both grids contain. */
function byDifference(map, other) {
  const [m0s, energies] = ['m0', 'energy'].map(axis => {
    const theirs = new Set(other[axis].values);
    return map[axis].values.filter(value => theirs.has(value));
  });
  const partners = Array.from(map.i, (i, row) => other.rowOf(map.m0.coordinate(i), map.energy.coordinate(map.j[row])));
  const inside = (x, { extent }) => x >= extent[0] && x <= extent[1];
  const difference = row => map.netM[row] - other.netM[partners[row]];
  return {
    title: `|Δ<i>m</i><sub>net</sub>|`,
    ...rootScale(1, [0, 0.01, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1]),
    curve: mQssCurve,
    isEmpty: partners.every(partner => partner < 0),
    rowAt(u, v) {
      const row = map.rowAt(u, v);
      if (partners[row] >= 0) return row;
      const m0 = map.m0.coordinate(u);
      const energy = map.energy.coordinate(v);
      const covered = m0s.length > 0 && energies.length > 0 && inside(m0, other.m0) && inside(energy, other.energy);
      return covered ? map.rowOf(nearest(m0s, m0), nearest(energies, energy)) : -1;
    },
    size: row => Math.abs(difference(row)),
    // The statuses run from the most to the least trustworthy.
    status: row => Math.max(map.status[row], other.status[partners[row]]),
    line: row =>
      Number.isNaN(difference(row)) ? '' : `minus ${fullName(other)} = ${difference(row).toFixed(5)}`,
  };
}
