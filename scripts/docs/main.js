// Writes the manual's tables of flags and settings from the program. With --check it only fails if they are stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { flagSections } from './flags.js';
import { withSection } from './markdown.js';
import { settingSections } from './settings.js';

for (const [name, sections] of Object.entries({ flags: await flagSections(), settings: settingSections() })) {
  const file = new URL(`../../docs/reference/${name}.md`, import.meta.url);
  const page = readFileSync(file, 'utf8');
  const current = Object.entries(sections).reduce((text, section) => withSection(text, ...section), page);
  if (current === page) continue;
  if (process.argv.includes('--check')) {
    console.error(`docs/reference/${name}.md is out of date. Run "npm run docs".`);
    process.exitCode = 1;
  } else writeFileSync(file, current);
}
