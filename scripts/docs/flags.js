import { Help } from 'commander';
import { buildProgram } from '../../dist/cli/program.js';
import { table } from './markdown.js';

const help = new Help();

const sentence = (text) => (text[0].toUpperCase() + text.slice(1)).replaceAll('<', '&lt;');
const leavesOf = (command) => (command.commands.length === 0 ? [command] : command.commands.flatMap(leavesOf));
const nameOf = ({ parent }, name) => (parent.parent ? `${parent.name()} ${name}` : name);

function describeCommand(command) {
  const flags = command.options
    .filter(({ hidden }) => !hidden)
    .map((option) => ({ term: option.flags, text: help.optionDescription(option) }));
  const name = nameOf(command, command.name());
  const operands = command.registeredArguments.map((one) => {
    const text = one.name() + (one.variadic ? '...' : '');
    return one.required ? `<${text}>` : `[${text}]`;
  });
  return { name, usage: [name, ...operands].join(' '), summary: command.description(), flags };
}

/** Each flag stands once, under the list of all the commands that have it with the same meaning. */
function flagGroups(commands) {
  const takers = new Map();
  for (const { name, flags } of commands) {
    for (const { term, text } of flags) {
      const row = JSON.stringify([`\`${term}\``, sentence(text)]);
      takers.set(row, [...(takers.get(row) ?? []), name]);
    }
  }
  const groups = new Map();
  for (const [row, names] of takers) {
    const heading = names.map((name) => `\`${name}\``).join(', ');
    groups.set(heading, [...(groups.get(heading) ?? []), JSON.parse(row)]);
  }
  return [...groups].map(([heading, rows]) => `### ${heading}\n\n${table(['Flag', 'Meaning'], rows)}`);
}

export async function flagSections() {
  const commands = leavesOf(await buildProgram()).map(describeCommand);
  return {
    commands: table(
      ['Command', 'What it does'],
      commands.map(({ usage, summary }) => [`\`${usage}\``, sentence(summary)]),
    ),
    flags: flagGroups(commands).join('\n\n'),
  };
}
