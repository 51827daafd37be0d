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
    .map((option) => ({ term: option.flags, text: help.optionDescription(option), topic: option.helpGroupHeading }));
  const name = nameOf(command, command.name());
  const operands = command.registeredArguments.map((one) => {
    const text = one.name() + (one.variadic ? '...' : '');
    return one.required ? `<${text}>` : `[${text}]`;
  });
  return { name, usage: [name, ...operands].join(' '), summary: command.description(), flags };
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

/** A flag that several commands share stands once, under its topic in their help. Others go under their command. */
function flagGroups(commands) {
  const uses = commands.flatMap(({ name, flags }) => flags.map((flag) => ({ ...flag, name })));
  const rows = groupBy(uses, ({ term, text }) => term + text).map((same) => ({
    ...same[0],
    names: same.map(({ name }) => `\`${name}\``).join(', '),
    heading:
      same.length === 1
        ? `\`${same[0].name}\``
        : (same[0].topic ?? 'Options').replace(/:$/, '').replace(/^Options$/, 'Other shared flags'),
  }));
  const ownLast = rows.toSorted((a, b) => a.heading.startsWith('`') - b.heading.startsWith('`'));
  return groupBy(ownLast, ({ heading }) => heading).map((group) => {
    const [{ heading }] = group;
    const columns = heading.startsWith('`') ? 2 : 3;
    const cells = group.map(({ term, text, names }) => [`\`${term}\``, sentence(text), names].slice(0, columns));
    return `### ${heading}\n\n${table(['Flag', 'Meaning', 'Commands'].slice(0, columns), cells)}`;
  });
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
