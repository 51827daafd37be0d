import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';

const docs = new URL('../../docs/', import.meta.url);

export function timeText(seconds) {
  const digits = (value) => Number(value.toPrecision(value < 10 ? 2 : 3));
  return seconds < 0.9995 ? `${digits(seconds * 1000)} ms` : `${digits(seconds)} s`;
}

export const countText = (count) => Math.round(count).toLocaleString('en-US');

export const tableRow = (cells) => `| ${cells.join(' | ')} |`;
export const tableHead = (names) => `${tableRow(names)}\n|${'---|'.repeat(names.length)}`;

export const machineText = () =>
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;

/** Replaces what stands between `<!-- NAME -->` and `<!-- /NAME -->` in the performance page. */
export function writeSection(name, text) {
  const file = new URL('internals/performance.md', docs);
  const page = readFileSync(file, 'utf8');
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  if (!page.includes(open) || !page.includes(close)) throw new Error(`The performance page lacks ${open} or ${close}.`);
  writeFileSync(file, `${page.slice(0, page.indexOf(open))}${open}\n${text}\n${page.slice(page.indexOf(close))}`);
}

export function writeImage(name, svg) {
  mkdirSync(new URL('images/', docs), { recursive: true });
  writeFileSync(new URL(`images/${name}`, docs), svg);
}
