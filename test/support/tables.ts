export function csvOf(columns) {
  const values = Object.values(columns);
  const rows = Array.from(values[0], (_, i) =>
    values.map((column) => (Number.isNaN(column[i]) ? '' : column[i])).join(','),
  );
  return `${[Object.keys(columns).join(','), ...rows].join('\n')}\n`;
}

export function columnsOf(csv) {
  const [header, ...rows] = csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return Object.fromEntries(
    header.map((name, i) => [name.replace(/ *\[.*/, ''), rows.map((row) => (row[i] === '' ? NaN : Number(row[i])))]),
  );
}

export const times = (count, step) => Array.from({ length: count }, (_, i) => Number((i * step).toPrecision(12)));
