const WIDTH = 760;
const LEFT = 60;
const RIGHT = 30;
const TOP = 70;
const ROW_HEIGHT = 38;
const TICKS = ['0.1 ms', '1 ms', '10 ms', '100 ms', '1 s', '10 s', '100 s', '1,000 s'];
const FIRST_TICK_SECONDS = 1e-4;

// Shape as well as colour tells the series apart.
const MARKS = [
  ['#0072b2', 'M-6,0a6,6 0 1,0 12,0a6,6 0 1,0 -12,0'],
  ['#009e73', 'M-4.5,-4.5h9v9h-9z'],
  ['#cc79a7', 'M0,-6l6,10h-12z'],
  ['#e69f00', 'M0,6l6,-10h-12z'],
];

// Marks sit a little apart, so that equal times do not hide each other.
const OFFSETS = [0, -11, -4, 11];

const xOf = (seconds) =>
  Math.round(LEFT + ((WIDTH - LEFT - RIGHT) * Math.log10(seconds / FIRST_TICK_SECONDS)) / (TICKS.length - 1));
const mark = (series, x, y) =>
  `<path transform="translate(${x},${y})" fill="${MARKS[series][0]}" d="${MARKS[series][1]}"/>`;
const line = (x1, y1, x2, y2) => `<path stroke="#dddddd" d="M${x1},${y1}L${x2},${y2}"/>`;
const text = (x, y, anchor, words) => `<text x="${x}" y="${y + 4}" text-anchor="${anchor}">${words}</text>`;

/** A dot plot of times on a logarithmic axis. Each row is `{ name, seconds }`, with a time or none for each series. */
export function plotTimes(title, seriesNames, rows) {
  const bottom = TOP + rows.length * ROW_HEIGHT;
  const parts = [text(LEFT, 16, 'start', title)];
  seriesNames.forEach((name, series) => {
    const x = LEFT + 6 + series * 138;
    parts.push(mark(series, x, 44), text(x + 12, 44, 'start', name));
  });
  TICKS.forEach((label, power) => {
    const x = xOf(FIRST_TICK_SECONDS * 10 ** power);
    parts.push(line(x, TOP, x, bottom), text(x, bottom + 14, 'middle', label));
  });
  rows.forEach(({ name, seconds }, row) => {
    const y = TOP + (row + 0.5) * ROW_HEIGHT;
    parts.push(line(LEFT, y, WIDTH - RIGHT, y), text(LEFT - 12, y, 'end', name));
    seconds.forEach((time, series) => time && parts.push(mark(series, xOf(time), y + OFFSETS[series])));
  });
  const size = `viewBox="0 0 ${WIDTH} ${bottom + 34}" font-family="sans-serif" font-size="13" fill="#222222"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${size}>`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#ffffff"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}
