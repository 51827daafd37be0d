import { readdirSync, readFileSync } from 'node:fs';
import { Command } from 'commander';

/** Every command with its flags. Each imports what it needs only when it runs, so that `analyze` starts quickly. */
export async function buildProgram(): Promise<Command> {
  const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  const program = new Command('lacuna')
    .description(manifest.description)
    .version(manifest.version)
    // After a command's name, --version is the command's own: the number of a dataset's version.
    .enablePositionalOptions()
    .exitOverride();
  const folder = new URL('commands/', import.meta.url);
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.js'))) {
    const command: { register: (program: Command) => void } = await import(new URL(file, folder).href);
    command.register(program);
  }
  return program;
}
