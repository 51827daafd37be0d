import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { withSection } from '../../scripts/docs/markdown.js';

export { tableHead, tableRow } from '../../scripts/docs/markdown.js';

const docs = new URL('../../docs/', import.meta.url);

export function timeText(seconds) {
  const digits = (value) => Number(value.toPrecision(value < 10 ? 2 : 3));
  return seconds < 0.9995 ? `${digits(seconds * 1000)} ms` : `${digits(seconds)} s`;
}

export const countText = (count) => Math.round(count).toLocaleString('en-US');

export const machineText = () =>
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;

/** Replaces what stands between `<!-- NAME -->` and `<!-- /NAME -->` in the performance page. */
export function writeSection(name, text) {
  const file = new URL('internals/performance.md', docs);
  writeFileSync(file, withSection(readFileSync(file, 'utf8'), name, text));
}

export function writeImage(name, svg) {
  mkdirSync(new URL('images/', docs), { recursive: true });
  writeFileSync(new URL(`images/${name}`, docs), svg);
}
