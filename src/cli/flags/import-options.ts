import { badInput } from '../../coverage/errors.js';
import { suggestNearest } from '../../coverage/nearest.js';
import type { TableChoice } from '../../ingest/databases/remote-table.js';
import { parseImportOptions } from '../../ingest/options.js';
import type { AttributeOptions, CheckedOptions } from '../../ingest/types.js';
import { readJsonFile } from './json-file.js';
import type { AttributeFlags, ReadFlags } from './import-flags.js';

export interface ImportFlags extends ReadFlags, AttributeFlags, TableChoice {
  readonly label?: string;
  readonly append?: boolean;
  readonly minRowCount?: number;
}

const PLAIN_OPTIONS = [
  'columnNames',
  'header',
  'countEmptyRows',
  'delimiter',
  'encoding',
  'skipLines',
  'sheet',
  'decimalSeparator',
  'missingValues',
  'countColumn',
  'countMissingValues',
  'totals',
  'entityColumn',
  'where',
  'headerRows',
  'dateOrder',
  'suggested',
  'append',
  'minRowCount',
] as const;

/** As a column is found despite its letter case, so is the attribute that a flag speaks of. */
export function findNamed<T extends { readonly name: string }>(name: string, among: readonly T[]): T | undefined {
  const fold = (text: string): string => text.normalize('NFC').trim().toLowerCase();
  return among.find((item) => item.name === name) ?? among.find((item) => fold(item.name) === fold(name));
}

/** The definitions, with what flags such as --bins and --group say of them. */
function refine(definitions: readonly AttributeOptions[], flags: AttributeFlags): AttributeOptions[] {
  const refined = [...definitions];
  function apply<T>(
    flag: string,
    uses: readonly [string, T][] = [],
    change: (all: T[], definition: AttributeOptions) => Partial<AttributeOptions>,
  ): void {
    const byPosition = new Map<number, T[]>();
    for (const [name, value] of uses) {
      const definition = findNamed(name, definitions);
      if (!definition) {
        const names = definitions.map((other) => other.name);
        const advice = names.length > 0 ? suggestNearest(name, names) : ' Name them all with --attributes.';
        throw badInput(`${flag} speaks of ${JSON.stringify(name)}, which is not among the attributes.${advice}`);
      }
      const at = definitions.indexOf(definition);
      byPosition.set(at, [...(byPosition.get(at) ?? []), value]);
    }
    for (const [at, all] of byPosition) refined[at] = { ...refined[at], ...change(all, refined[at]) };
  }
  apply('--column', flags.column, (columns) => ({ column: columns.at(-1) }));
  apply('--bin-width', flags.binWidth, (widths) => ({ bins: { width: widths.at(-1) } }));
  apply('--bins', flags.bins, (lists) => {
    const cuts = lists.flat();
    return { bins: cuts.every((cut) => typeof cut === 'number') ? { cuts } : { dates: cuts.map(String) } };
  });
  apply('--bin-labels', flags.binLabels, (labels, { name, bins }) => {
    if (!bins || bins.width)
      throw badInput(`--bin-labels needs the cuts of ${JSON.stringify(name)}. Give them with --bins.`);
    return { bins: { ...bins, labels: labels.flat() } };
  });
  apply('--group', flags.group, (groups) => ({ groups: groups.map(([label, values]) => ({ label, values })) }));
  apply('--values', flags.values, (values) => ({ values: values.flat() }));
  apply('--missing', flags.missing, (codes) => ({ missingValues: codes.flat() }));
  apply('--separator', flags.separator, (separators) => ({ separator: separators.at(-1) }));
  return refined;
}

/**
 * The options file with the flags laid over it. The file's attributes that --attributes leaves out are dropped or,
 * with `keepUnnamed`, counted still, so that rules can speak of them.
 */
export async function importOptionsOf(
  flags: ImportFlags,
  { keepUnnamed = false } = {},
): Promise<CheckedOptions & TableChoice> {
  const file = flags.options === undefined ? {} : await readJsonFile(flags.options, parseImportOptions);
  const defined = file.attributes ?? [];
  const named = flags.attributes?.map((name) => findNamed(name, defined) ?? { name }) ?? defined;
  const attributes = keepUnnamed ? [...new Set([...defined, ...named])] : named;
  const label =
    flags.label === undefined
      ? file.label
      : (findNamed(flags.label, file.label ? [file.label] : []) ?? { name: flags.label });
  const refined = refine(label ? [...attributes, label] : attributes, flags);
  const options = parseImportOptions({
    ...file,
    ...(flags.allRows && { where: [] }),
    ...Object.fromEntries(PLAIN_OPTIONS.flatMap((name) => (flags[name] === undefined ? [] : [[name, flags[name]]]))),
    ...(attributes.length > 0 && { attributes: refined.slice(0, attributes.length) }),
    ...(label && { label: refined.at(-1) }),
  });
  const { table, query } = flags;
  return { ...options, ...(table !== undefined && { table }), ...(query !== undefined && { query }) };
}
