#!/usr/bin/env node
import { loadBundle } from './bundle.js';

const argv = process.argv.slice(2);
const { runCommand } = (argv[0] === 'analyze' && loadBundle()) || (await import('./program.js'));
const ending = await runCommand(argv);
if (ending) process.exit(ending.exitCode);
