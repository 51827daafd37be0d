// A population's table, in two steps: the file's own texts with their weights, and those in a version's own terms.
import { mergeRows, rowCountOf, valueRowCounts, type CountTable } from '../coverage/count-table.js';
import { badInput } from '../coverage/errors.js';
import { suggestNearest } from '../coverage/nearest.js';
import { MISSING, type Attribute } from '../coverage/pattern.js';
import { isCountName } from './count-column.js';
import { countRows, type Field } from './count-rows.js';
import { planNewAttribute } from './inherit.js';
import { DEFAULT_IMPORT_LIMITS } from './limits.js';
import { OpenFile } from './open-file.js';
import { parseImportOptions } from './options.js';
import { selectRows } from './select-rows.js';
import type { ByteSource } from './source.js';
import type {
  AttributeDefinition,
  DateOrder,
  DetectedForm,
  ImportLimits,
  ImportOptions,
  LineAccount,
} from './types.js';
import { AttributeCoder } from './values/attribute-coder.js';
import { binLabelsOf } from './values/bins.js';
import { chooseSpellings } from './values/domain.js';
import { NumberReader, type DecimalSeparator } from './values/numbers.js';
import { boxAnswers, listAnswers, OptionLists } from './values/option-cells.js';
import { wordsOf } from './values/personal.js';
import { looksMissing, valueKey } from './values/spelling.js';
import { listOf, quote } from './wording.js';

export interface AttributeColumn {
  readonly attribute: string;
  readonly column: string;
}

export interface PopulationRequest {
  readonly options?: ImportOptions;
  /** Counts, survey weights or percentages. "" says that each line is one person. */
  readonly weightColumn?: string;
  /** The file's column for an attribute, where their names differ. */
  readonly columns?: readonly AttributeColumn[];
}

/** What the dataset says of its attributes. */
export interface DatasetTerms {
  readonly definitions: readonly AttributeDefinition[];
  readonly missingValues: readonly string[];
  /** The version's domains, whose spellings hold. */
  readonly attributes?: readonly Attribute[];
  /** From a text of the population's to a value of the dataset's. */
  readonly mappings?: readonly { readonly attribute: string; readonly from: string; readonly to: string }[];
  readonly limits?: ImportLimits;
}

export interface PopulationFile {
  /** Its attributes have the dataset's names, and its counts are weights. */
  readonly table: CountTable;
  readonly columns: readonly AttributeColumn[];
  readonly weightColumn?: string;
  /** Those that were summed out. */
  readonly ignoredColumns: readonly string[];
  readonly form: DetectedForm;
  readonly lines: LineAccount;
  readonly warnings: readonly string[];
}

const WEIGHT_NAME =
  /(^| )(weights?|wgt|wt|pwgtp|perwt|population|pop|popestimate\d*|estimate|percent|percentage|pct|share|proportion|count|persons|people|obs value|value)$/;

function weightColumnOf({ columns: { names } }: OpenFile, taken: readonly (number | undefined)[]): string | undefined {
  const likely = names.filter(
    (name, at) => !taken.includes(at) && (isCountName(name) || /%/.test(name) || WEIGHT_NAME.test(wordsOf(name))),
  );
  if (likely.length <= 1) return likely[0];
  throw badInput(
    `${listOf(likely, quote)} may each hold the weights. Set "weightColumn" to one, or to "" if each line is one person.`,
  );
}

/** Reads the columns that are attributes of the dataset, with their texts as the file has them, and sums out the rest. */
export async function readRawPopulation(
  source: ByteSource,
  request: PopulationRequest,
  { definitions, missingValues: datasetMissing, limits = DEFAULT_IMPORT_LIMITS }: DatasetTerms,
): Promise<PopulationFile> {
  const given = parseImportOptions(request.options);
  const names = definitions.map(({ name }) => name);
  const owns = [
    ...(given.attributes ?? []),
    ...(request.columns ?? []).map(({ attribute, column }) => ({ name: attribute, column })),
  ];
  for (const { name } of owns.filter((own) => !names.includes(own.name))) {
    throw badInput(`The dataset has no attribute ${quote(name)}.${suggestNearest(name, names)}`);
  }
  const plans = definitions.map(({ name, column = name, bins }) => {
    const own = owns
      .filter((one) => one.name === name)
      .reduce<AttributeDefinition>((all, one) => ({ ...all, ...one }), { name });
    const columnNames = own.column ? [own.column] : [...new Set([name, column])];
    return {
      plan: { ...planNewAttribute(own), columnNames },
      isNamed: owns.some((one) => one.name === name),
      byCode: !!bins,
    };
  });
  const wanted = plans.filter(({ isNamed }) => isNamed || !given.attributes);
  const countColumn = request.weightColumn ?? given.countColumn;
  // The header is looked for with no more than the columns that must be there.
  const sure = wanted.filter(({ isNamed }) => isNamed).map(({ plan }) => plan.columnNames);
  const opened = await OpenFile.open(source, { options: { ...given, countColumn }, limits, wanted: sure });
  const fields = wanted.flatMap(({ plan, isNamed, byCode }): Field[] => {
    const position = isNamed ? opened.columns.require(plan.columnNames) : opened.columns.findAny(plan.columnNames);
    return position === undefined || position === opened.countPosition ? [] : [{ plan, position, byCode }];
  });
  if (fields.length === 0) {
    throw badInput(
      `The table has no column in common with the dataset. Its columns are ${listOf(opened.columns.names, quote)}, and ` +
        `the dataset's attributes are ${listOf(names, quote)}. Say which column is which attribute.`,
    );
  }
  const positions = fields.map(({ position }) => position);
  const guess = countColumn === undefined && !given.entityColumn ? weightColumnOf(opened, positions) : undefined;
  const missingValues = given.missingValues ?? [];
  const options = { ...given, countColumn: guess ?? countColumn, missingValues: [...missingValues, ...datasetMissing] };
  const selection = await selectRows(guess ? opened.withCountColumn(guess) : opened, options, {
    attributes: fields.map(({ plan }) => plan.columnNames),
    fractional: true,
  });
  const { file, entityPosition } = selection;
  const counting = {
    missingValues,
    entityPosition,
    weightRules: { fractional: true, missingValues: options.missingValues },
  };
  const { table, form, lines, warnings } = await countRows(file, fields, counting);
  const weightColumn = file.countPosition === undefined ? undefined : file.columns.names[file.countPosition];
  if (!(rowCountOf(table) > 0)) {
    throw badInput(
      lines.counted === 0 || !weightColumn
        ? 'The table has no rows.'
        : `The weights in ${quote(weightColumn)} add up to nothing: every one is 0.`,
    );
  }
  return {
    table,
    columns: fields.map(({ plan, position }) => ({
      attribute: plan.definition.name,
      column: file.columns.names[position as number],
    })),
    weightColumn,
    ignoredColumns: file.columns.names.filter((_, at) => !positions.includes(at) && at !== file.countPosition),
    form,
    lines,
    warnings: [
      ...(guess
        ? [`Column ${quote(guess)} was read as the weights. If each line is one person, set "weightColumn" to "".`]
        : []),
      ...file.columns.warnings,
      ...warnings,
    ],
  };
}

/** Codes every text, again if a late one shows how to read the earlier ones. */
function codeTexts(
  definition: AttributeDefinition,
  texts: readonly string[],
  terms: DatasetTerms,
  known: { separator?: DecimalSeparator; dateOrder?: DateOrder; measured?: boolean } = {},
): { coder: AttributeCoder; codes: number[] } {
  const { missingValues, limits = DEFAULT_IMPORT_LIMITS } = terms;
  const placeOf = (): string => 'The population';
  const numbers = new NumberReader({
    name: definition.name,
    separator: known.separator,
    presume: () => '.',
    differ: () => true,
    placeOf,
  });
  const coder = new AttributeCoder(planNewAttribute(definition), {
    missingValues,
    limits,
    placeOf,
    decimalComma: false,
    numbers: definition.bins && numbers,
    preferLabels: !known.measured,
    dateOrder: known.dateOrder,
    lenient: true,
  });
  const codes = texts.map((text) => coder.memo.get(text, 0));
  const learnt = {
    separator: numbers.settle([]),
    dateOrder: coder.binner?.settle(),
    measured: coder.sawDoubtfulLabel && coder.sawMeasurement,
  };
  const news = Object.entries(learnt).filter(([, value]) => value);
  return news.length > 0
    ? codeTexts(definition, texts, terms, { ...known, ...Object.fromEntries(news) })
    : { coder, codes };
}

/** The dataset's value for each of the population's texts. */
function valuesFor(
  definition: AttributeDefinition,
  { name, values: written }: Attribute,
  terms: DatasetTerms,
): string[] {
  const mappings = new Map(
    terms.mappings?.filter(({ attribute }) => attribute === name).map(({ from, to }) => [valueKey(from), to]),
  );
  const texts = written.map((text) => mappings.get(valueKey(text)) ?? text);
  const { option, separator } = definition;
  const missing = [...terms.missingValues, ...(definition.missingValues ?? [])];
  if (option) {
    const isAnswers = !separator || texts.every((text) => ['yes', 'no', MISSING].includes(valueKey(text)));
    const lists = separator && new OptionLists({ name, groups: definition.groups, separator }, missing);
    const answer = lists && !isAnswers ? listAnswers(lists, option, 0) : boxAnswers(0, missing, []);
    return texts.map((text) => answer([text]) || MISSING);
  }
  const { coder, codes } = codeTexts(definition, texts, terms);
  const chosen = chooseSpellings(
    coder.spellings.filter(({ value }) => !value).map((spelling) => ({ ...spelling, rows: 0 })),
  );
  for (const value of terms.attributes?.find((one) => one.name === name)?.values.toReversed() ?? [])
    chosen.set(valueKey(value), value);
  return codes.map((code) => coder.spellings[code]).map(({ value, key, text }) => value ?? chosen.get(key) ?? text);
}

/** A raw table, or another dataset's, with this dataset's bins, groups and missing values. Other attributes are summed out. */
export function codePopulation(raw: CountTable, terms: DatasetTerms): { table: CountTable; warnings: string[] } {
  const warnings: string[] = [];
  const coded = raw.attributes.flatMap((attribute, at) => {
    const { name } = attribute;
    const definition = terms.definitions.find((one) => one.name === name);
    if (!definition) return [];
    const mapped = valuesFor(definition, attribute, terms);
    const labels = definition.bins ? binLabelsOf(definition.bins) : [];
    const present = new Set(mapped);
    const values = [...new Set([...labels.filter((label) => present.has(label)), ...mapped])];
    const codes = new Map(values.map((value, code) => [value, code]));
    const weights = valueRowCounts(raw, at);
    const weighted = [...new Set(mapped.filter((_, code) => weights[code] > 0))];
    const known = new Set([...labels, ...(definition.values ?? []), MISSING]);
    const strays = weighted.filter((value) => !known.has(value) && (definition.bins || looksMissing(value)));
    if (strays.length > 0) {
      warnings.push(
        `In the population, ${quote(name)} has ${listOf(strays, quote)}, which ` +
          (definition.bins
            ? 'no single bin of the dataset holds. Map each to a bin, or use a finer table.'
            : 'may mean missing. If so, set "missingValues".'),
      );
    }
    const recode = mapped.map((value) => codes.get(value) as number);
    return [{ attribute: { name, values }, column: Uint32Array.from(raw.columns[at], (code) => recode[code]) }];
  });
  const attributes = coded.map(({ attribute }) => attribute);
  return { table: mergeRows({ attributes, columns: coded.map(({ column }) => column), counts: raw.counts }), warnings };
}

export async function readPopulationTable(
  source: ByteSource,
  request: PopulationRequest,
  terms: DatasetTerms,
): Promise<PopulationFile> {
  const raw = await readRawPopulation(source, request, terms);
  const { table, warnings } = codePopulation(raw.table, terms);
  return { ...raw, table, warnings: [...raw.warnings, ...warnings] };
}
