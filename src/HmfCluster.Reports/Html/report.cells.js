// The cells of a map or of a difference, and what each shows. PackedCells.cs has decided them; a view only picks.

const unpackSpans = async spans =>
  ({ ...spans, places: await inflate(spans.places, Int32Array), ends: await inflate(spans.ends, Float64Array) });

const unpackTiling = async ({ rows, partners, m0, energy }) => ({
  rows: await inflate(rows, Int32Array),
  partners: await inflate(partners, Int32Array),
  m0: await unpackSpans(m0),
  energy: await unpackSpans(energy),
});

const packedSheets = (map, minus) => report.cells.stacks.find(one => one.map === map && one.minus === (minus ?? null));

/** Whether a slice has the view's value of each key that is no axis. */
const isHeld = (stack, slice, { x, y, at }) =>
  stack.keys.every(key => [x, y].includes(key.name) || key.labels[stack.placeOn(key, slice)] === at[key.name]);

/** One map's sheets in a view. They are unpacked only once a reader looks at them. */
async function sheetsOf(name, view) {
  const packed = packedSheets(name, view.minus);
  const [stack, other] = [name, view.minus ?? name].map(stackNamed);
  const numbers = await (packed.unpacked ??= inflate(packed.sheets, Int32Array));
  const sheets = [];
  for (let k = 0; k < numbers.length; k += 3) {
    const [slice, partner, number] = numbers.subarray(k, k + 3);
    if (!isHeld(stack, slice, view) || !isHeld(other, partner, view)) continue;
    const tiling = await (report.cells.tilings[number].unpacked ??= unpackTiling(report.cells.tilings[number]));
    sheets.push({ tiling, start: stack.starts[slice], partnerStart: other.starts[partner] });
  }
  return sheets;
}

/** One map's cells in a view, in the order of painting. Each has its row, and that of the map it is set against. */
async function cellsOf(name, view) {
  const isOnCut = stackNamed(name).isOnCut(view);
  const cells = [];
  for (const { tiling, start, partnerStart } of await sheetsOf(name, view)) {
    tiling.rows.forEach((row, place) => {
      const partner = partnerStart + tiling.partners[place];
      if (isOnCut(start + row)) cells.push({ row: start + row, partner, tiling, place });
    });
  }
  return cells;
}

/** How a view reads one map's cells. */
function readerOf(name, view) {
  const stack = stackNamed(name);
  return view.minus ? differenceReader(stack, stackNamed(view.minus)) : columnReader(stack, view.column);
}

function columnReader(stack, column) {
  const quantity = stack.quantity(column);
  const undecided = { m_qss: stack.undecided, m2_net: stack.undecided, state: stack.stateUndecided }[column];
  return {
    quantity,
    value: ({ row }) => stack.value(column, row),
    error: ({ row }) => stack.value(quantity.errorName, row),
    status: ({ row }) => stack.status[row],
    isUndecided: ({ row }) => undecided?.[row] === 1,
    label: (axis, { row }) => stack.label(axis, row),
    lines: () => [],
  };
}

function differenceReader(stack, other) {
  const difference = ({ row, partner }) => stack.netM[row] - other.netM[partner];
  const otherName = partner => [other.name, ...other.varied(other.sliceOf(partner))].join(', ');
  return {
    quantity: packedSheets(stack.name, other.name).difference,
    value: cell => Math.abs(difference(cell)),
    error: () => NaN,

    // The status that says how far the difference can be trusted: one without a value, or else a doubtful one.
    status: ({ row, partner }) => Math.max(stack.status[row], stack.status[row] > doubtful ? 0 : other.status[partner]),
    isUndecided: () => false,
    label: (axis, { row, partner }) => (other.key(axis) ? other.label(axis, partner) : stack.label(axis, row)),
    lines: cell => [
      !Number.isNaN(difference(cell)) && `minus ${otherName(cell.partner)} = ${rounded(difference(cell), 5)}`,
      `status of ${other.name}: ${statusOf(other, cell.partner)}`,
    ],
  };
}
