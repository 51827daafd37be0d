#!/usr/bin/env node
import { runCommand } from './program.js';

const stopped = await runCommand(process.argv.slice(2));
if (stopped) process.exit(stopped.exitCode);
