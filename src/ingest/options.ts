import { z } from 'zod';
import { badInput } from '../coverage/errors.js';
import { suggestNearest } from '../coverage/nearest.js';
import { iconv } from './text/iconv.js';
import { DATABASE_ENGINES, type Bins, type CheckedOptions } from './types.js';
import { fullDate, parseAnyDate } from './values/dates.js';
import { clean, isStorable, valueKey } from './values/spelling.js';
import { quote } from './wording.js';

/** GraphQL clients send null for a field that they leave out. */
function withoutNulls(input: unknown): unknown {
  if (typeof input !== 'object' || input === null || Array.isArray(input)) return input;
  return Object.fromEntries(Object.entries(input).filter(([, value]) => value != null));
}

function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const error = (issue: z.core.$ZodRawIssue): string =>
    issue.code === 'unrecognized_keys'
      ? `has no field ${quote(issue.keys[0])}.${suggestNearest(issue.keys[0], Object.keys(shape))}`
      : 'must be an object';
  return z.preprocess(withoutNulls, z.strictObject(shape, { error }));
}

const expected = (kind: string): { error: (issue: { input?: unknown }) => string } => ({
  error: ({ input }) => (input === undefined ? 'is required' : `must be ${kind}`),
});

const listOf = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> => z.array(item, expected('a list'));

/** Refuses a list in which two of the texts that `textsOf` gives have the same key. */
function noRepeats<List>(textsOf: (list: List) => readonly string[], keyOf = (text: string): string => text) {
  return (list: List, context: z.RefinementCtx): void => {
    const seen = new Set<string>();
    const repeated = textsOf(list).find((text) => seen.size === seen.add(keyOf(text)).size);
    if (repeated !== undefined) context.addIssue({ code: 'custom', message: `has ${quote(repeated)} twice` });
  };
}

const rawText = z.string(expected('text')).refine(isStorable, 'has a NUL or a broken Unicode character');
const text = rawText.overwrite(clean);
const name = text.min(1, 'must not be empty');
const value = text.min(1, 'must not be empty. An empty cell has the value "(missing)"');
const flag = z.boolean(expected('true or false'));

const date = text
  .refine(fullDate, 'must be a date such as 1970-06-01')
  .overwrite((written) => fullDate(written) ?? written);

/** Cuts among which one is a date are all dates. */
function withDatesApart(input: unknown): unknown {
  const { cuts, ...rest } = Object(input) as { cuts?: unknown };
  const hasDate = Array.isArray(cuts) && cuts.some((cut) => typeof cut === 'string' && /^\d{4}-\d/.test(cut));
  return hasDate ? { ...rest, dates: cuts.map(String) } : input;
}

const bins = z
  .preprocess(
    withDatesApart,
    fields({
      cuts: listOf(z.number(expected('a finite number'))).optional(),
      dates: listOf(date).optional(),
      width: z.number(expected('a finite number')).positive('must be above 0').optional(),
      labels: listOf(name)
        .superRefine(noRepeats((labels) => labels, valueKey))
        .optional(),
    }),
  )
  .transform(({ dates, ...given }): Bins =>
    dates?.length ? { ...given, cuts: dates.map(parseAnyDate), dates } : { ...given, cuts: given.cuts ?? [] },
  )
  .refine(({ cuts, width }) => cuts.length > 0 || width, { path: ['cuts'], message: 'must have at least one cut' })
  .refine(({ cuts }) => cuts.every((cut, at) => at === 0 || cut > cuts[at - 1]), {
    path: ['cuts'],
    message: 'must rise from each cut to the next',
  })
  .refine(({ cuts, labels }) => !labels || labels.length === cuts.length + 1, {
    path: ['labels'],
    message: 'must have one label more than there are cuts',
  });

const groups = listOf(fields({ label: name, values: listOf(text).min(1, 'must have at least one value') })).superRefine(
  noRepeats(
    (list) =>
      list.flatMap(({ label, values }) => [...new Map([label, ...values].map((one) => [valueKey(one), one])).values()]),
    valueKey,
  ),
);

const attribute = fields({
  name,
  column: name.optional(),
  values: listOf(value)
    .superRefine(noRepeats((values) => values))
    .optional(),
  bins: bins.optional(),
  groups: groups.optional(),
  missingValues: listOf(text).optional(),
  separator: rawText.max(10, 'must be a separator such as ";" or "|"').optional(),
})
  .refine((given) => !(given.bins && given.groups?.length), 'cannot have both bins and groups')
  .refine((given) => !(given.bins && given.separator), 'cannot have both bins and a separator');

const rowFilter = fields({
  column: name,
  values: listOf(text).min(1, 'must have at least one value'),
  negate: flag.optional(),
});

const wholeNumber = z.int(expected('a whole number'));

const database = fields({
  engine: z.enum(DATABASE_ENGINES, expected("an engine's name")),
  table: name.max(500, 'is too long').optional(),
  counted: fields({
    column: name,
    read: wholeNumber.min(0, 'must not be negative'),
    kept: wholeNumber.min(0, 'must not be negative'),
    unusedColumns: listOf(text),
    warnings: listOf(text),
  }).optional(),
});

const DELIMITER_NAMES = new Map([
  ['\\t', '\t'],
  ['tab', '\t'],
  ['space', ' '],
]);

const importOptions = fields({
  attributes: listOf(attribute)
    .min(1, 'must have at least one attribute, or be left out')
    .superRefine(noRepeats((attributes) => attributes.map((one) => one.name)))
    .optional(),
  suggested: flag.optional(),
  database: database.optional(),
  label: attribute
    .refine(({ separator }) => !separator, 'is one value for each row, so it cannot have a separator')
    .optional(),
  append: flag.optional(),
  minRowCount: wholeNumber.min(0, 'must not be negative').optional(),
  entityColumn: text.optional(),
  where: listOf(rowFilter).optional(),
  totals: z.enum(['SKIP', 'COUNT'], expected('"SKIP" or "COUNT"')).optional(),
  countMissingValues: listOf(text).optional(),
  dateOrder: z.enum(['DMY', 'MDY'], expected('"DMY" or "MDY"')).optional(),
  headerRows: wholeNumber.min(1, 'must be from 1 to 10').max(10, 'must be from 1 to 10').optional(),
  countColumn: text.optional(),
  countEmptyRows: flag.optional(),
  columnNames: listOf(name)
    .min(1, 'must have at least one name, or be left out')
    .superRefine(noRepeats((names) => names))
    .optional(),
  header: flag.optional(),
  delimiter: rawText
    .overwrite((typed) => DELIMITER_NAMES.get(typed) ?? typed)
    .regex(/^[^"\r\n\ufeff\p{L}\p{N}]{1,4}$/u, 'must be a separator such as ",", ";", "|", "tab" or "space"')
    .optional(),
  encoding: name
    .refine(
      (encoding) => iconv().encodingExists(encoding) && !/^(base64|hex)$/i.test(encoding),
      'must name an encoding, such as "utf-8", "utf-16le" or "windows-1252"',
    )
    .optional(),
  skipLines: wholeNumber.min(0, 'must not be negative').optional(),
  sheet: name.optional(),
  decimalSeparator: z.enum(['.', ','], expected('"." or ","')).optional(),
  missingValues: listOf(text).optional(),
}).refine((given) => !(given.suggested && given.attributes), {
  path: ['suggested'],
  message: 'chooses the attributes itself. Leave "attributes" out',
});

/** Checks options from outside, and puts their text in its stored form. Null stands for "left out". */
export function parseImportOptions(input: unknown): CheckedOptions {
  const parsed = importOptions.safeParse(input ?? {});
  if (parsed.success) return parsed.data;
  const { issues } = parsed.error;
  // A misspelt field also makes the real one seem absent, and the misspelling is the better clue.
  const { path, message } = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const subject = path.length > 0 ? `Import option ${z.core.toDotPath(path)}` : 'The import options object';
  throw badInput(`${subject} ${message}${message.endsWith('?') ? '' : '.'}`);
}
