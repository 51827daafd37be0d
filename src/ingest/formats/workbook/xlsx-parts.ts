import { posix } from 'node:path';
import { detach } from '../../values/spelling.js';
import type { ZipEntry } from '../zip.js';
import { builtInFormat, EPOCH_1900, EPOCH_1904, showFor, type Show } from './number-formats.js';
import { damaged } from './sheet.js';
import { isTrue, readXml, type XmlHandlers } from './xml.js';

/** What a workbook's own part says, and the parts that it leads to. */
export interface Outline {
  readonly sheets: readonly { name: string; hidden: boolean; part: ZipEntry }[];
  readonly strings?: ZipEntry;
  readonly styles?: ZipEntry;
  /** The attribute that chooses the 1904 system, as it is written. */
  readonly date1904?: string;
  readonly epoch: number;
  /** Whether the writer left its formulas for a spreadsheet program to work out. */
  readonly awaitsCalculation: boolean;
}

const MOST_LINKS = 20_000;

/** Finds a part by its path, in any letter case. */
type PartAt = (path: string) => ZipEntry | undefined;

interface Link {
  readonly id?: string;
  readonly type: string;
  readonly part?: ZipEntry;
}

/** The parts that the part at `path` refers to. The package itself has the path "". */
async function linksOf(partAt: PartAt, path: string): Promise<Link[]> {
  const folder = posix.dirname(path);
  const list = partAt(posix.join(folder, '_rels', `${posix.basename(path)}.rels`));
  const links: Link[] = [];
  if (!list) return links;
  await readXml(list, {
    open(name, attribute) {
      if (name !== 'Relationship') return;
      if (links.length > MOST_LINKS) throw damaged('it refers to more parts than it can have');
      const target = attribute('Target') ?? '';
      const part = partAt(target.startsWith('/') ? target : posix.join(folder, target));
      links.push({ id: attribute('Id'), type: posix.basename(attribute('Type') ?? ''), part });
    },
  });
  return links;
}

export async function readOutline(entries: readonly ZipEntry[]): Promise<Outline> {
  const keyOf = (path: string): string => posix.join('/', path).toLowerCase();
  const parts = new Map(entries.map((entry) => [keyOf(entry.name), entry]));
  const partAt: PartAt = (path) => parts.get(keyOf(path));
  const main = (await linksOf(partAt, '')).find(({ type }) => type === 'officeDocument')?.part;
  const book = main ?? partAt('xl/workbook.xml');
  if (!book) throw damaged('it has no list of sheets');
  const links = await linksOf(partAt, book.name);
  const sheets: Outline['sheets'][number][] = [];
  let date1904: string | undefined;
  let awaitsCalculation = false;
  await readXml(book, {
    open(name, attribute) {
      if (name === 'workbookPr') date1904 ??= attribute('date1904');
      if (name === 'calcPr') awaitsCalculation = isTrue(attribute('fullCalcOnLoad'));
      const id = name === 'sheet' && attribute('id');
      // A sheet of macros has no id.
      if (!id) return;
      const part = links.find((link) => link.id === id)?.part;
      if (!part || sheets.some((sheet) => sheet.part === part)) throw damaged('a sheet is missing');
      sheets.push({ name: unescaped(attribute('name') ?? ''), hidden: /hidden/i.test(attribute('state') ?? ''), part });
    },
  });
  const linked = (type: string): ZipEntry | undefined =>
    links.find((link) => link.type === type)?.part ?? partAt(`xl/${type}.xml`);
  const epoch = isTrue(date1904) ? EPOCH_1904 : EPOCH_1900;
  return { sheets, strings: linked('sharedStrings'), styles: linked('styles'), date1904, epoch, awaitsCalculation };
}

/** A character that XML cannot hold is written as _x000D_. */
export function unescaped(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** Gathers a cell's value, or the runs of a string without the guide to their pronunciation. */
export class TextGatherer implements XmlHandlers {
  private gathered = '';
  private isInText = false;
  private isInGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.isInGuide = true;
    this.isInText = (name === 'v' || name === 't') && !this.isInGuide;
  }

  close(name: string): void {
    if (name === 'rPh') this.isInGuide = false;
    this.isInText = false;
  }

  text(text: string): void {
    if (this.isInText) this.gathered += text;
  }

  take(): string {
    const text = this.gathered;
    this.gathered = '';
    return text;
  }
}

export async function readStrings({ strings: part }: Outline): Promise<string[]> {
  const strings: string[] = [];
  if (!part) return strings;
  const gatherer = new TextGatherer();
  await readXml(part, {
    open: (name) => gatherer.open(name),
    text: (text) => gatherer.text(text),
    close: (name) => (name === 'si' ? strings.push(detach(unescaped(gatherer.take()))) : gatherer.close(name)),
  });
  return strings;
}

/** How each style shows a number. */
export async function readStyles({ styles: part, epoch }: Outline): Promise<Show[]> {
  if (!part) return [];
  const formats = new Map<number, string>();
  const formatIds: number[] = [];
  let list = '';
  await readXml(part, {
    open(name, attribute) {
      if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) list = name;
      if (name !== 'numFmt' && name !== 'xf') return;
      const id = Number(attribute('numFmtId') ?? 0);
      if (list === 'numFmts') formats.set(id, attribute('formatCode') ?? '');
      if (list === 'cellXfs') formatIds.push(id);
    },
  });
  const shows = new Map<number, Show>();
  for (const id of new Set(formatIds)) shows.set(id, await showFor(formats.get(id) ?? builtInFormat(id), epoch));
  return formatIds.map((id) => shows.get(id) as Show);
}
