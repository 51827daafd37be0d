// `lacuna analyze` alone. The build bundles it, since loading its hundreds of modules would outlast most analyses.
import * as analyze from './commands/analyze.js';
import { type Ending, programOf, runProgram } from './run-program.js';

export const runCommand = (argv: readonly string[]): Promise<Ending> => runProgram(programOf([analyze]), argv);
