// The parts of the page that never change. Users' text only ever goes in as textContent.

const byId = id => document.getElementById(id);

function add(parent, tag, text = '') {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
}

function fillTable(table, rows) {
  rows.forEach((cells, index) => {
    const line = add(table, 'tr');
    cells.forEach(cell => add(line, index === 0 ? 'th' : 'td', cell));
  });
}

function countStatuses(codes) {
  const counts = report.statuses.map(() => 0);
  codes.forEach(code => counts[code]++);
  return counts;
}

function describeMaps(stacks) {
  const counts = stacks.map(stack => countStatuses(stack.status));
  const sum = numbers => numbers.reduce((total, number) => total + number, 0);
  const points = sum(counts.flat()).toLocaleString('en');
  const open = sum(counts.map(ofMap => ofMap.at(-1)));
  const state = open === 0 ? 'all finished' : `${open.toLocaleString('en')} unfinished`;
  document.title = `${report.title}: hmf report`;
  byId('title').textContent = report.title;
  byId('summary').textContent =
    `Phase diagrams of the HMF model: ${points} points, ${state}. Written by hmf ${report.version}.`;
  byId('sweep').textContent = report.sweep;
  fillTable(byId('maps'), [
    ['name', 'method', 'numerics', 'points', ...report.statuses.map(status => status.name)],
    ...stacks.map((stack, k) => [stack.name, stack.method, stack.numerics, sum(counts[k]), ...counts[k]]),
  ]);
}

function describeComparisons() {
  const [header, ...rows] = report.statistics;
  const isMeasure = column => /^(mean|median_|max_abs|same_phase)/.test(header[column]);
  const rounded = (cell, column) => (isMeasure(column) && cell !== '' ? Number(cell).toPrecision(3) : cell);
  const table = byId('statistics');
  fillTable(table, [header, ...rows.map(cells => cells.map(rounded))]);
  rows.forEach((cells, k) => table.rows[k + 1].classList.toggle('last', cells[header.indexOf('region')] === 'all'));
  if (report.statisticsLeftOut > 0) {
    add(byId('comparisons'), 'p', `${report.statisticsLeftOut} more rows are in comparisons/statistics.csv.`);
  }
  byId('comparisons').hidden = rows.length === 0;
}

function describeTransitions() {
  const section = byId('transitions');
  report.transitions.forEach(({ name, changes, rows, leftOut }) => {
    add(section, 'h3', name);
    changes.forEach(change => add(section, 'p', `${change[0].toUpperCase()}${change.slice(1)}.`));
    const [header, ...body] = rows;
    const isMeasure = column => /^m2?_(low|high)$/.test(header[column]);
    const shown = (cell, column) =>
      isMeasure(column) && cell !== '' ? Number(cell).toFixed(3) : cell.replace(/^"|"$/g, '');
    const frame = Object.assign(add(section, 'div'), { className: 'wide' });
    fillTable(add(frame, 'table'), [header, ...body.map(cells => cells.map(shown))]);
    if (leftOut > 0) add(section, 'p', `${leftOut} more rows are in transitions/${name}.csv.`);
  });
  section.hidden = report.transitions.length === 0;
}
