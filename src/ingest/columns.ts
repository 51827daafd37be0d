import { badInput } from '../coverage/errors.js';
import { suggestNearest } from '../coverage/nearest.js';
import type { ReadRequest, Table } from './formats/table.js';
import { clean, fold, requireStorable } from './values/spelling.js';
import { listOf, quote } from './wording.js';

/** A table's columns, each under a name of its own. */
export class Columns {
  /** A column without a name is "column 3", and those that share one are "race (1)" and "race (2)". */
  readonly names: readonly string[];
  readonly warnings: readonly string[];
  private readonly written: readonly string[];

  constructor(
    private readonly table: Table,
    private readonly wanted: ReadRequest['wanted'],
  ) {
    this.written = table.columnNames.map((name) => requireStorable(clean(name), 'The header'));
    const taken = new Set<string>();
    const repeated = new Set(this.written.filter((name) => taken.size === taken.add(name).size && name !== ''));
    const copies = new Map<string, number>();
    this.names = this.written.map((written, at) => {
      if (written && !repeated.has(written)) return written;
      const stem = written || `column ${at + 1}`;
      let [name, copy] = [stem, copies.get(stem) ?? 0];
      while (taken.has(name)) name = `${stem} (${++copy})`;
      copies.set(stem, copy);
      taken.add(name);
      return name;
    });
    this.warnings =
      repeated.size > 0
        ? [
            `The header repeats ${listOf([...repeated], quote)}. Such columns are told apart by " (1)", " (2)" and so on.`,
          ]
        : [];
  }

  isUnnamed(position: number): boolean {
    return this.written[position] === '';
  }

  /** Finds a column despite letter case and stray spaces, as long as only one fits. */
  find(name: string): number | undefined {
    const exact = this.names.indexOf(name);
    if (exact >= 0) return exact;
    const folded = fold(name);
    const alike = this.names.flatMap((own, at) =>
      fold(own) === folded || fold(this.written[at]) === folded ? [at] : [],
    );
    if (alike.length === 0) return this.findByAlias(folded);
    if (alike.length === 1) return alike[0];
    throw badInput(
      `More than one column is named ${quote(name)}. ` +
        `Choose among ${listOf(alike, (at) => quote(this.names[at]))}, with the attribute's "column".`,
    );
  }

  /** A file may give a column other names, such as the text of its question. */
  private findByAlias(folded: string): number | undefined {
    const known = (this.table.facts ?? []).flatMap((facts, at) =>
      facts?.aliases?.some((alias) => fold(alias) === folded) ? [at] : [],
    );
    return known.length === 1 ? known[0] : undefined;
  }

  /** The first of the names that the table has. */
  findAny(names: readonly string[]): number | undefined {
    return names.reduce<number | undefined>((found, name) => found ?? this.find(name), undefined);
  }

  requireForAttribute(names: readonly string[]): number {
    return this.require(names, ' If the file has it under another name, give that as the attribute\'s "column".');
  }

  require(names: readonly string[], remedy = ''): number {
    const position = this.findAny(names);
    if (position !== undefined) return position;
    const isHeaderSure = this.wanted.some((others) => this.findAny(others) !== undefined);
    const advice = this.table.nameless
      ? ' The file seems to have no header: name its columns with "columnNames", or set "header" to true.'
      : `${suggestNearest(
          names[0],
          this.names.filter((name) => name.length < 200),
          { listing: false },
        )} The columns are ${listOf(this.names, quote)}.${remedy}` +
        (isHeaderSure ? '' : ' If those are not its names, set "columnNames", "delimiter" or "skipLines".');
    throw badInput(`The file has no column ${quote(names[0])}.${advice}`);
  }
}
