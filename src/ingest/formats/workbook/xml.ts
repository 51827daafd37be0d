import { Parser } from 'saxen';
import { orRefuse } from '../damage.js';
import type { ZipEntry } from '../zip.js';
import { damaged } from './sheet.js';

/** Gives an attribute of the element by its name, or by its name without a prefix. */
export type Attributes = (name: string) => string | undefined;

/** Elements are named without their prefixes, which writers choose freely. */
export interface XmlHandlers {
  open(name: string, attribute: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
  /** Asked after each chunk. */
  isDone?(): boolean;
}

/** The parser goes through an unfinished tag or text again with each chunk. */
const LONGEST_TOKEN = 2 ** 23;

const ENTITIES: Partial<Record<string, string>> = { amp: '&', apos: "'", gt: '>', lt: '<', quot: '"' };

/** The parser's own decoding breaks characters past U+FFFF. */
function decoded(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(?:(amp|apos|gt|lt|quot)|#(\d+|x[\da-fA-F]+));/g,
    (_, name: string, code: string) => ENTITIES[name] ?? String.fromCodePoint(Number(`0${code}`)),
  );
}

const localName = (name: string): string => (name.includes(':') ? name.slice(name.indexOf(':') + 1) : name);

/** Both spellings that XML Schema allows. */
export const isTrue = (text: string | undefined): boolean => /^\s*(1|true)\s*$/i.test(text ?? '');

export function readXml(part: ZipEntry, handlers: XmlHandlers): Promise<void> {
  let sinceTag = 0;
  let parseAttributes: () => Record<string, string> | false;
  const attribute: Attributes = (name) => {
    const all = parseAttributes() || {};
    if (all[name] !== undefined) return decoded(all[name]);
    for (const key in all) if (key.length > name.length && key.endsWith(`:${name}`)) return decoded(all[key]);
    return undefined;
  };
  const parser = new Parser()
    .on('openTag', (name, attributes) => {
      sinceTag = 0;
      parseAttributes = attributes;
      handlers.open(localName(name), attribute);
    })
    .on('closeTag', (name) => handlers.close?.(localName(name)))
    .on('text', (text) => handlers.text?.(decoded(text)))
    .on('cdata', (text) => handlers.text?.(text));
  return orRefuse(damaged, async () => {
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for await (const chunk of part.chunks()) {
      decoder ??= new TextDecoder(chunk[0] === 0xff ? 'utf-16le' : chunk[0] === 0xfe ? 'utf-16be' : 'utf-8');
      if ((sinceTag += chunk.length) > LONGEST_TOKEN) throw damaged('a cell or a tag never ends');
      parser.write(decoder.decode(chunk, { stream: true }));
      if (handlers.isDone?.()) return;
    }
    parser.end();
  });
}
