import { readdirSync, readFileSync } from 'node:fs';
import { Command } from 'commander';

const manual = readFileSync(new URL('../../docs/reference/cli.md', import.meta.url), 'utf8');

async function allCommands() {
  const program = new Command();
  const folder = new URL('../../dist/cli/commands/', import.meta.url);
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.js'))) {
    (await import(new URL(file, folder).href)).register(program);
  }
  return program.commands.flatMap((command) =>
    command.commands.length === 0
      ? [[command.name(), command]]
      : command.commands.map((inner) => [`${command.name()} ${inner.name()}`, inner]),
  );
}

test('the manual lists every command, with its flags unless it points to another page', async () => {
  const commands = await allCommands();
  const rowOf = (name) => manual.split('\n').find((line) => line.startsWith('|') && line.includes(`\`${name}`));
  expect(commands.map(([name]) => name).filter((name) => !rowOf(name))).toEqual([]);

  const flags = commands
    .filter(([name]) => !rowOf(name).includes('.md)'))
    .flatMap(([, command]) => command.options.map(({ long }) => long));
  const documented = manual.match(/--[a-z-]+/g);
  expect(flags).toContain('--threshold');
  expect(flags.filter((flag) => !documented.includes(flag))).toEqual([]);
});
