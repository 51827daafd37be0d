// npm run bench [-- SUITE [OPTIONS]]: every suite in ./suites, or the one named.
import { readdirSync } from 'node:fs';
import { machineText } from './search/page.js';
import { hasRealData } from './support/data.js';

const suites = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.js$/, ''));
const [chosen, ...options] = process.argv.slice(2);
if (chosen && !suites.includes(chosen)) {
  console.error(`There is no suite "${chosen}". Choose from: ${suites.join(', ')}.`);
  process.exit(2);
}

console.log(machineText());
if (!hasRealData)
  console.log('LACUNA_REAL_DATA is not set, so every table is synthetic, and some differ from the manual.');
for (const name of chosen ? [chosen] : suites) {
  console.log(`\n== ${name} ==`);
  const { run } = await import(`./suites/${name}.js`);
  await run(options);
}
