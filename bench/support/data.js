import { appendFileSync, existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { hasRealData } from '../../test/support/real-data.js';
import { amenityLines, DEFAULT_SEED, peopleLines } from './generators.js';

export { hasRealData, realFile } from '../../test/support/real-data.js';

const CHUNK_CHARACTERS = 2 ** 20;

/** For what is made once and kept. Tables that vary public rows are kept apart from wholly invented ones. */
export function cachePath(name) {
  const folder = new URL(`../../.cache/bench-${hasRealData ? 'public' : 'invented'}/`, import.meta.url);
  mkdirSync(folder, { recursive: true });
  return fileURLToPath(new URL(name, folder));
}

function writtenOnce(name, lines) {
  const file = cachePath(name);
  if (existsSync(file)) return file;
  const draft = `${file}.part`;
  writeFileSync(draft, '');
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    appendFileSync(draft, chunk);
    chunk = '';
  }
  appendFileSync(draft, chunk);
  renameSync(draft, file);
  return file;
}

/** The path of a synthetic CSV file, written on first use. */
export const amenitiesTable = (rows, columns) =>
  writtenOnce(`amenities-${rows}-${columns}.csv`, amenityLines(rows, columns));

export const peopleTable = (rows, seed = DEFAULT_SEED) =>
  writtenOnce(`people-${rows}-${seed}.csv`, peopleLines(rows, seed));
