// npm run bench [-- SUITE [OPTIONS]]: every suite in ./suites, or the one named.
import { existsSync, readdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { realFile } from './support/data.js';

const suites = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.js$/, ''));
const [chosen, ...options] = process.argv.slice(2);
if (chosen && !suites.includes(chosen)) {
  console.error(`There is no suite "${chosen}". Choose from: ${suites.join(', ')}.`);
  process.exit(2);
}
if (!existsSync(realFile(''))) {
  console.error('The benchmarks read their tables from ../shared/data, which is absent.');
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`);
for (const name of chosen ? [chosen] : suites) {
  console.log(`\n== ${name} ==`);
  const { run } = await import(`./suites/${name}.js`);
  await run(options);
}
