// What the colours of a map stand for, and how a row reads.

const fullName = map => [map.name, ...map.varied].join(', ');
const statusOf = (map, row) => report.statuses[map.status[row]].name;
const rounded = (value, digits) => String(Number(value.toPrecision(digits)));

/** With its error, where it has one. */
function valueText(map, row, { name, errorName, words }) {
  const value = map.value(name, row);
  const error = map.value(errorName, row);
  return words[value] ?? rounded(value, 5) + (error > 0 ? ` ± ${rounded(error, 2)}` : '');
}

/** A row's point, values, status and note, a line each. */
function describe(map, row, more = []) {
  const { quantities } = map.stack;
  const isError = name => quantities.some(quantity => quantity.errorName === name);
  const filled = quantities.filter(({ name }) => !isError(name) && !Number.isNaN(map.value(name, row)));
  const [m0, energy] = map.texts(row);
  return [
    map.stack.takesM0 ? `m₀ = ${m0}, ε = ${energy}` : `the thermal state at ε = ${energy}`,
    ...map.varied,
    ...filled.map(quantity => `${quantity.name} = ${valueText(map, row, quantity)}`),
    map.undecided[row] && 'phase undecided',
    `status: ${statusOf(map, row)}`,
    map.notes[map.note[row]],
    ...more,
  ].filter(Boolean);
}

/** For a view of a plane: the row to show at a place of the lattice, and its value, status and further lines. */
function colouringOf(view) {
  const map = stackNamed(view.maps[0]).slice(view.at);
  return view.minus ? byDifference(map, stackNamed(view.minus).slice(view.at)) : byColumn(map, view.column);
}

function byColumn(map, column) {
  const ofPhase = [map.undecided, 'phase undecided'];
  const undecided = { m_qss: ofPhase, m2_net: ofPhase, state: [map.stateUndecided, 'state undecided'] };
  return {
    map,
    quantity: map.stack.quantity(column),
    rows: [...map.status.keys()],
    rowAt: (u, v) => map.rowAt(u, v),
    value: row => map.value(column, row),
    status: row => map.status[row],
    lines: () => [],
    undecided: undecided[column]?.[0],
    undecidedName: undecided[column]?.[1],
  };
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

  // The status that says how far the difference can be trusted: one without a value, or else a doubtful one.
  const status = row => (map.status[row] > doubtful ? map.status[row] : Math.max(...statuses(row)));
  const statuses = row => [map.status[row], other.status[partners[row]]];
  const rows = [...partners.keys()].filter(row => partners[row] >= 0);
  return {
    map,
    quantity: report.difference,
    rows,
    isEmpty: rows.every(row => statuses(row).includes(unphysical)),
    rowAt(u, v) {
      const row = map.rowAt(u, v);
      if (partners[row] >= 0) return row;
      const m0 = map.m0.place(u);
      const energy = map.energy.place(v);
      const covered = m0s.length > 0 && energies.length > 0 && inside(m0, other.m0) && inside(energy, other.energy);
      return covered ? map.rowOf(nearest(m0s, m0), nearest(energies, energy)) : -1;
    },
    value: row => Math.abs(difference(row)),
    status,
    lines: row => partners[row] < 0 ? [] : [
      !Number.isNaN(difference(row)) && `minus ${fullName(other)} = ${rounded(difference(row), 5)}`,
      `status of ${other.name}: ${statusOf(other, partners[row])}`,
    ],
  };
}
