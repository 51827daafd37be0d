import { checkHeldBytes } from '../../limits.js';
import type { ByteSource } from '../../source.js';
import { damageOf } from '../damage.js';
import { unreadable } from '../other-formats.js';
import type { OpenTable } from '../shards.js';
import { Cursor, type Fields } from './cursor.js';
import { labelledCode, NUMBER_TYPES, showFor, type NumberType } from './stata-values.js';
import { Strings } from './strings.js';
import { isSpecialMissing, tableFromDataSet, type Code, type DataSet, type Variable } from './variables.js';

const damaged = damageOf('Stata file');

const LONGEST_LABEL = 32_000;

/** A number, a string of a fixed width, a long string that is kept after the rows, or a view of another file. */
type VariableType = NumberType | { readonly width: number; readonly kind: 'string' | 'strL' | 'alias' };

type ValueLabels = Map<string, Map<Code, string>>;

function typeOf(code: number, isTagged: boolean): VariableType {
  const number = NUMBER_TYPES[isTagged ? 65530 - code : code - 251];
  if (number) return number;
  if (code === 32768) return { width: 8, kind: 'strL' };
  if (code === 65525) return { width: 0, kind: 'alias' };
  if (code >= 1 && code <= (isTagged ? 2045 : 244)) return { width: code, kind: 'string' };
  throw damaged('a variable has no known type');
}

/** From release 117 on, each section lies between tags. Before that the same sections come bare, in the same order. */
class StataFile {
  private release = 0;
  private readonly cursor: Cursor;
  private strings = new Strings(undefined);
  private longStringsStart = 0;
  /** By the variable and the row that first had each. */
  private longStrings?: Map<string, string>;

  constructor(private readonly source: ByteSource) {
    this.cursor = new Cursor(source, damaged);
  }

  private get isTagged(): boolean {
    return this.release >= 117;
  }

  private get nameLength(): number {
    return this.release >= 118 ? 129 : 33;
  }

  /** Whether it may have more than 32,767 variables. */
  private get isWide(): boolean {
    return this.release === 119 || this.release === 121;
  }

  private async expect(tags: string): Promise<void> {
    if (this.isTagged && !(await this.cursor.takes(tags))) throw damaged(`it lacks ${tags}`);
  }

  private async section(tag: string, length: number): Promise<Fields> {
    await this.expect(`<${tag}>`);
    const fields = await this.cursor.fields(length);
    await this.expect(`</${tag}>`);
    return fields;
  }

  private async texts(tag: string, count: number, length: number): Promise<string[]> {
    const fields = await this.section(tag, count * length);
    return fields.list(count, () => this.strings.read(fields.bytes(length)));
  }

  private async readHeader(): Promise<{ count: number; rowCount: number }> {
    const { cursor } = this;
    if (!(await cursor.takes('<stata_dta><header><release>'))) {
      const [release, byteOrder] = await cursor.bytes(4);
      if (release > 115 || release < 113) throw damaged('it lacks its header');
      [this.release, cursor.isBigEndian] = [release, byteOrder === 1];
      const fields = await cursor.fields(105);
      return { count: fields.unsigned(2), rowCount: fields.unsigned(4) };
    }
    this.release = Number((await cursor.bytes(3)).toString('latin1'));
    if (!this.isTagged) throw damaged('it lacks its release');
    if (this.release > 121) throw unreadable(`a Stata file of format ${this.release}`, 'Save it with "saveold".');
    await this.expect('</release>');
    cursor.isBigEndian = (await this.section('byteorder', 3)).bytes(3).toString() === 'MSF';
    const sizes = { K: this.isWide ? 4 : 2, N: this.release === 117 ? 4 : 8, label: this.release === 117 ? 1 : 2 };
    const count = (await this.section('K', sizes.K)).unsigned(sizes.K);
    const rowCount = (await this.section('N', sizes.N)).unsigned(sizes.N);
    await this.expect('<label>');
    cursor.skip(await cursor.unsigned(sizes.label));
    await this.expect('</label><timestamp>');
    cursor.skip(await cursor.unsigned(1));
    await this.expect('</timestamp></header>');
    await this.section('map', 14 * 8);
    return { count, rowCount };
  }

  private async skipCharacteristics(): Promise<void> {
    const { cursor } = this;
    await this.expect('<characteristics>');
    while (this.isTagged ? await cursor.takes('<ch>') : (await cursor.unsigned(1)) !== 0) {
      cursor.skip(await cursor.unsigned(4));
      await this.expect('</ch>');
    }
    if (!this.isTagged) cursor.skip(4);
    await this.expect('</characteristics>');
  }

  /** Goes through the long strings. `take` must read or skip the bytes of each. */
  private async eachLongString(take: (key: string, length: number, isBinary: boolean) => unknown): Promise<void> {
    const rowLength = this.release === 117 ? 4 : 8;
    while (this.isTagged && (await this.cursor.takes('GSO'))) {
      const fields = await this.cursor.fields(9 + rowLength);
      const key = `${fields.unsigned(4)} ${fields.unsigned(rowLength)}`;
      const isBinary = fields.unsigned(1) === 129;
      await take(key, fields.unsigned(4), isBinary);
    }
  }

  private async readLongStrings(): Promise<Map<string, string>> {
    const { cursor, strings, longStringsStart } = this;
    const texts = new Map<string, string>();
    cursor.offset = longStringsStart;
    await this.eachLongString(async (key, length, isBinary) => {
      // Each costs memory beside its bytes.
      const size = cursor.offset + length - longStringsStart + 64 * texts.size;
      checkHeldBytes(size, 'The long strings of the file take', 'Choose "attributes" among the other columns.');
      const bytes = await cursor.bytes(length);
      texts.set(key, isBinary && bytes.includes(0) ? `0x${bytes.toString('hex')}` : strings.read(bytes));
    });
    return texts;
  }

  private async readValueLabels(): Promise<ValueLabels> {
    const { cursor, strings } = this;
    const tables: ValueLabels = new Map();
    await this.expect('<value_labels>');
    while (this.isTagged ? await cursor.takes('<lbl>') : cursor.left > 0) {
      const length = await cursor.unsigned(4);
      const name = strings.read(await cursor.bytes(this.nameLength));
      cursor.skip(3);
      const fields = await cursor.fields(length);
      const [count, textLength] = [fields.int32(), fields.int32()];
      const [offsets, codes] = [0, 1].map(() => fields.list(count, () => fields.unsigned(4)));
      const text = fields.bytes(textLength);
      if (offsets.some((offset) => offset > textLength)) throw damaged('a value label lies outside its table');
      const labelAt = (offset: number): string =>
        strings.read(text, offset, Math.min(LONGEST_LABEL, textLength - offset));
      tables.set(name, new Map(codes.map((code, at) => [labelledCode(code | 0), labelAt(offsets[at])])));
      await this.expect('</lbl>');
    }
    await this.expect('</value_labels></stata_dta>');
    if (await cursor.takes('<stata_dta>')) throw damaged('there is more after its end, as where files were joined');
    return tables;
  }

  private codeReader(type: VariableType, offset: number): Variable['codeIn'] {
    const { cursor, strings } = this;
    if ('read' in type) return (block, start) => type.read(block, start + offset, cursor.isBigEndian);
    if (type.kind !== 'strL') return (block, start) => strings.read(block, start + offset, type.width);
    const variableLength = this.release === 117 ? 4 : this.isWide ? 3 : 2;
    return (block, start) => {
      const fields = cursor.fieldsOf(block.subarray(start + offset));
      const key = `${fields.unsigned(variableLength)} ${fields.unsigned(8 - variableLength)}`;
      const text = key === '0 0' ? '' : this.longStrings?.get(key);
      if (text === undefined) throw damaged('a long string is missing');
      return text;
    };
  }

  async open(encoding: string | undefined): Promise<DataSet> {
    const { cursor, source } = this;
    const { count, rowCount } = await this.readHeader();
    const { release, isTagged, nameLength } = this;
    const strings = (this.strings = new Strings(encoding, release >= 118 ? 'utf-8' : undefined));
    const typeCodes = await this.section('variable_types', count * (isTagged ? 2 : 1));
    const types = typeCodes.list(count, () => typeOf(typeCodes.unsigned(isTagged ? 2 : 1), isTagged));
    const names = await this.texts('varnames', count, nameLength);
    await this.section('sortlist', (count + 1) * (this.isWide ? 4 : 2));
    const formats = await this.texts('formats', count, release >= 118 ? 57 : release >= 114 ? 49 : 12);
    const labelNames = await this.texts('value_label_names', count, nameLength);
    const labels = await this.texts('variable_labels', count, release >= 118 ? 321 : 81);
    await this.skipCharacteristics();
    let width = 0;
    const offsets = types.map((type) => (width += type.width) - type.width);
    if (width === 0) throw damaged('it has no variables');
    await this.expect('<data>');
    const rowsStart = cursor.offset;
    cursor.skip(rowCount * width);
    await this.expect('</data>');
    await this.expect('<strls>');
    this.longStringsStart = cursor.offset;
    await this.eachLongString((_key, length) => cursor.skip(length));
    await this.expect('</strls>');
    const valueLabels = await this.readValueLabels();

    const variables = types.map((type, at): Variable => {
      const text = { name: names[at], label: labels[at], isNumeric: false, codeIn: this.codeReader(type, offsets[at]) };
      if (!('read' in type)) return text;
      const show = showFor(formats[at]);
      return {
        ...text,
        isNumeric: true,
        valueLabels: valueLabels.get(labelNames[at]),
        isDeclaredMissing: isSpecialMissing,
        show,
      };
    });
    const long = new Set(variables.filter((_, at) => 'kind' in types[at] && types[at].kind === 'strL'));
    const read: DataSet['read'] = async (visit, used, onProgress) => {
      if (used.some((variable) => long.has(variable))) this.longStrings ??= await this.readLongStrings();
      await new Cursor(source, damaged, rowsStart).rows(rowCount, width, visit, onProgress);
    };
    return { form: { format: 'STATA' }, variables, strings, read };
  }
}

export const openStata: OpenTable = async (source, request) =>
  tableFromDataSet(await new StataFile(source).open(request.options.encoding), request);
