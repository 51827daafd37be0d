#!/usr/bin/env node
import { existsSync } from 'node:fs';
import type * as program from './program.js';

const argv = process.argv.slice(2);
// Compiling removes the bundle, so one that is there is never stale.
const bundle = new URL('bundled/analyze-program.js', import.meta.url);
const { runCommand }: Pick<typeof program, 'runCommand'> =
  argv[0] === 'analyze' && existsSync(bundle) ? await import(bundle.href) : await import('./program.js');
const ending = await runCommand(argv);
if (ending) process.exit(ending.exitCode);
