import { execFileSync } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const realFile = (name) => pathTo('../../../shared/data/') + name;

/** The path of the synthetic amenities table, written on first use. */
export function amenitiesFile(rows, columns) {
  const file = pathTo(`../../.cache/amenities-${rows}-${columns}.csv`);
  if (existsSync(file)) return file;
  mkdirSync(pathTo('../../.cache'), { recursive: true });
  const output = openSync(`${file}.part`, 'w');
  const generator = pathTo('../../../shared/tools/amenities.mjs');
  execFileSync(process.execPath, [generator, String(rows), String(columns)], { stdio: ['ignore', output, 'inherit'] });
  closeSync(output);
  renameSync(`${file}.part`, file);
  return file;
}

/** The path of a real file that has no header, written out several times over. */
export function repeatedFile(name, times) {
  const file = pathTo(`../../.cache/${times}-times-${name}`);
  mkdirSync(pathTo('../../.cache'), { recursive: true });
  writeFileSync(file, readFileSync(realFile(name), 'utf8').repeat(times));
  return file;
}
