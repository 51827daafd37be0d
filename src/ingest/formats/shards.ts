import { badInput, LacunaError } from '../../coverage/errors.js';
import { countOf } from '../../coverage/wording.js';
import type { ByteSource } from '../source.js';
import { fold } from '../values/spelling.js';
import { listOf, quote } from '../wording.js';
import { ShardRows } from './shard-rows.js';
import { LineLedger } from './table.js';
import type { FileRequest, ReadRequest, ScanHints, ScanResult, SkipReason, Table, VisitRow } from './table.js';

export type OpenTable = (source: ByteSource, request: FileRequest) => Promise<Table>;

const MOST_WARNINGS = 20;

interface Shard {
  readonly source: ByteSource;
  /** As a message gives it. */
  readonly name: string;
  /** The values that folders such as sex=F give to every row under them. */
  readonly partition: ReadonlyMap<string, string>;
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function shardOf(source: ByteSource, at: number): Shard {
  const folders = (source.name ?? '').split('/').slice(0, -1);
  const pairs = folders.flatMap((folder): [string, string][] => {
    const [, column, value] = /^([^=]+)=(.*)$/.exec(folder) ?? [];
    return column ? [[unescaped(column), value === '__HIVE_DEFAULT_PARTITION__' ? '' : unescaped(value)]] : [];
  });
  // The end of a long path is what tells it from the others.
  const name = source.name && source.name.length > 60 ? `…${source.name.slice(-59)}` : source.name;
  return { source, name: name ? quote(name) : `file ${at + 1}`, partition: new Map(pairs) };
}

/** Equal for the same column of two files. Columns that share a name, or have none, are matched in order. */
function keysOf(names: readonly string[]): string[] {
  const copies = new Map<string, number>();
  return names.map(fold).map((name) => `${copies.set(name, (copies.get(name) ?? 0) + 1).get(name)} ${name}`);
}

/** Names the file in a refusal, unless that came from visiting a row, whose place names it already. */
async function within<Result>(shard: Shard, read: () => Promise<Result>, isOwn = () => true): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof LacunaError && isOwn()) error.message = `In ${shard.name}: ${error.message}`;
    throw error;
  }
}

/** A folder may hold more than the shards of one table. */
function doubtsAbout(shards: readonly Shard[]): string[] {
  const paths = shards.map(({ source }) => (source.name ?? '').toLowerCase());
  const splits = ['train', 'valid', 'test'].filter((split) =>
    paths.some((path) => new RegExp(`(^|[^a-z])${split}`).test(path)),
  );
  const pathsByStem = new Map<string, string>();
  const twin = paths.findIndex((path) => {
    const stem = path.replace(/(\.[a-z]\w*)+$/, '');
    return path !== (pathsByStem.get(stem) ?? pathsByStem.set(stem, path).get(stem));
  });
  return [
    ...(splits.length > 1
      ? [`The files seem to be of several splits (${splits.join(', ')}), and all were counted together.`]
      : []),
    ...(twin >= 0
      ? [
          `${shards[twin].name} has the name of another file, in another format. If it is a copy, its rows counted twice.`,
        ]
      : []),
  ];
}

function merged(scans: readonly (ScanResult & { shard: Shard; start: number })[], files: number): ScanResult {
  const ledger = new LineLedger();
  const shardsByWarning = new Map<string, string[]>();
  for (const { shard, start, lines, warnings } of scans) {
    ledger.counted += lines.counted;
    for (const { reason, firstLine, count } of lines.skipped)
      ledger.skip(reason as SkipReason, start + firstLine, count);
    for (const text of warnings) shardsByWarning.set(text, [...(shardsByWarning.get(text) ?? []), shard.name]);
  }
  const warnings = [...shardsByWarning].map(([text, names]) => `In ${listOf(names, String, 3)}: ${text}`);
  const unshown = warnings.splice(MOST_WARNINGS).length;
  return {
    form: { ...scans[0].form, files },
    lines: ledger.account(),
    warnings: unshown > 0 ? [...warnings, `The files have ${countOf(unshown, 'more warning')}.`] : warnings,
    corrections: [...new Set(scans.flatMap(({ corrections = [] }) => corrections))],
  };
}

/** Several files as one table. The first gives the columns, and the others may have them in any order. */
export async function openShards(parts: readonly ByteSource[], request: FileRequest, open: OpenTable): Promise<Table> {
  // A job that has no rows for a shard may write no bytes.
  const shards = parts.map(shardOf).filter(({ source }) => source.size > 0);
  if (shards.length === 0) throw badInput('Every file is empty. Check the export that wrote them.');
  const folderKeys = [...shards[0].partition.keys()].map(fold);
  const wanted = request.wanted.filter((names) => !names.some((name) => folderKeys.includes(fold(name))));
  const first = await within(shards[0], () => open(shards[0].source, { ...request, wanted }));
  const namesOf = (table: Table, { partition }: Shard): string[] => [
    ...table.columnNames,
    ...[...partition.keys()].filter((column) => !table.columnNames.some((name) => fold(name) === fold(column))),
  ];
  const columnNames = namesOf(first, shards[0]);
  const keys = keysOf(columnNames);
  const later: ReadRequest = first.nameless
    ? { ...request, wanted, options: { ...request.options, header: false } }
    : { ...request, wanted: wanted.length > 0 ? wanted : first.columnNames.filter(Boolean).map((name) => [name]) };
  /** Lines are numbered on through the files. This has the number before each file's first. */
  const starts: number[] = [];

  async function scanShard(
    shard: Shard,
    table: Table,
    start: number,
    visit: VisitRow,
    hints: ScanHints,
  ): Promise<ScanResult> {
    const names = namesOf(table, shard);
    const ownPositions = new Map(keysOf(names).map((key, at) => [key, at]));
    const positions = keys.map((key) => ownPositions.get(key) ?? -1);
    const used = hints.used ?? [...keys.keys()];
    const lacking = used.filter((at) => positions[at] < 0 && (columnNames[at] !== '' || first.nameless));
    if (lacking.length > 0) {
      throw badInput(
        `${shard.name} lacks ${listOf(lacking, (at) => quote(columnNames[at] || `column ${at + 1}`))}, ` +
          `which ${shards[0].name} has. Give only the files of one table, each with its header.`,
      );
    }
    const inFile = positions.map((at) => (at < table.columnNames.length ? at : -1));
    const rows = new ShardRows(
      visit,
      inFile,
      positions.map((at) => shard.partition.get(names[at]) ?? ''),
      start,
    );
    const ownHints = {
      ...hints,
      used: hints.used && rows.ownOf(hints.used),
      codes: hints.codes && rows.ownOf(hints.codes),
    };
    return within(
      shard,
      () => table.scan(rows.visitorOf(used), ownHints),
      () => !rows.hasThrown,
    );
  }

  return {
    columnNames,
    nameless: first.nameless,
    delimiter: first.delimiter,
    unit: first.unit,
    facts: first.facts,
    placeOf(line) {
      const at = Math.max(
        0,
        starts.findLastIndex((start) => start < line),
      );
      return `${first.unit} ${line - (starts[at] ?? 0)} of ${shards[at].name}`;
    },
    async scan(visit, hints) {
      const scans = [];
      let [start, unpacked] = [0, request.unpacked];
      for (const [at, shard] of shards.entries()) {
        starts[at] = start;
        const table = at === 0 ? first : await within(shard, () => open(shard.source, { ...later, unpacked }));
        const scan = await scanShard(shard, table, start, visit, {
          ...hints,
          onProgress: (share) => hints.onProgress?.((at + share) / shards.length),
        });
        scans.push({ ...scan, shard, start });
        start = start + Math.max(scan.lastLine ?? 0, scan.lines.read);
        unpacked = unpacked.ofNextFile();
      }
      const whole = merged(scans, parts.length);
      return { ...whole, warnings: [...doubtsAbout(shards), ...whole.warnings] };
    },
  };
}
