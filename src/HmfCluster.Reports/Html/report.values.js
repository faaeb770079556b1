// How a row reads.

const statusOf = (stack, row) => report.statuses[stack.status[row]].name;
const rounded = (value, digits) => String(Number(value.toPrecision(digits)));

/** With its error, where it has one. */
const valueText = (value, error, words) =>
  words[value] ?? rounded(value, 5) + (error > 0 ? ` ± ${rounded(error, 2)}` : '');

/** A row's point, values, status and note, a line each. */
function describe(stack, row, more = []) {
  const isError = name => stack.quantities.some(quantity => quantity.errorName === name);
  const filled = stack.quantities.filter(({ name }) => !isError(name) && !Number.isNaN(stack.value(name, row)));
  const [m0, energy] = gridAxes.map(name => stack.label(name, row));
  return [
    stack.takesM0 ? `m₀ = ${m0}, ε = ${energy}` : `the thermal state at ε = ${energy}`,
    ...stack.varied(stack.sliceOf(row)),
    ...filled.map(({ name, errorName, words }) =>
      `${name} = ${valueText(stack.value(name, row), stack.value(errorName, row), words)}`),
    stack.undecided[row] && 'phase undecided',
    `status: ${statusOf(stack, row)}`,
    stack.notes[stack.note[row]],
    ...more,
  ].filter(Boolean);
}
