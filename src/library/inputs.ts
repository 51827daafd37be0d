import { z } from 'zod';
import { badInput } from '../coverage/errors.js';
import { GAP_KINDS } from '../coverage/findings/types.js';
import { MUP_STATUSES, type Rule } from '../coverage/statuses/types.js';
import { ALGORITHMS } from '../coverage/search/types.js';
import { patternFrom } from './patterns.js';
import {
  type Decision,
  type FindMupsOptions,
  MUP_ORDERS,
  type MupFilter,
  type OnProgress,
  type Pattern,
  VERDICTS,
} from './types.js';

// An unknown field is refused: a misspelt `negate` would turn a rule around.
// Those that `--json` adds to a rule or a decision, and those of a suggested rule, are let through to be read back.
const printed = (...names: string[]): Record<string, z.ZodType> =>
  Object.fromEntries(names.map((name) => [name, z.unknown().optional()]));

const condition = z.strictObject({ attribute: z.string(), value: z.string() });

const rule = z
  .strictObject({
    ...printed(
      'number',
      'text',
      'applies',
      'violatingRows',
      'key',
      'gapCount',
      'mupCount',
      'source',
      'reason',
      'violations',
    ),
    description: z.string().nullish(),
    clauses: z.array(
      z.strictObject({ attribute: z.string(), values: z.array(z.string()), negate: z.boolean().optional() }),
    ),
  })
  .transform(({ description, clauses }) => ({ description, clauses }));

/** Not `z.record`, which drops an attribute called `__proto__`. */
const byAttribute = z.custom<Pattern>(
  (value) =>
    Object.prototype.toString.call(value) === '[object Object]' &&
    Object.values(value as object).every((text) => typeof text === 'string'),
);
const byConditions = z
  .array(condition)
  .refine((list) => new Set(list.map(({ attribute }) => attribute)).size === list.length, 'names an attribute twice')
  .transform(patternFrom);

const decision = z.strictObject({
  ...printed('id', 'number', 'coverage', 'supersededBy', 'author', 'createdAt'),
  pattern: z.union([byAttribute, byConditions], 'expected attributes with their values as text, such as {"sex": "F"}'),
  verdict: z.string().toUpperCase().pipe(z.enum(VERDICTS)),
  rationale: z.string().trim().min(1, 'say why; it cannot be blank'),
  version: z.int().min(1).optional(),
  supersedes: z.string().nullish(),
});

/** The last two fields have a meaning only on a server. */
export interface DecisionInput extends Decision {
  readonly version?: number;
  readonly supersedes?: string | null;
}

const aFunction = <T>(): z.ZodType<T> => z.custom<T>((value) => typeof value === 'function', 'expected a function');
export const onProgress = aFunction<OnProgress>();

// Only the kinds of the settings are checked here. Their ranges are checked where a server's are.
const findMupsOptions = z
  .strictObject({
    attributes: z.array(z.string()),
    threshold: z.number(),
    thresholdRate: z.number(),
    marginOfError: z.number(),
    rareEventRate: z.number(),
    maxLevel: z.number(),
    algorithm: z.enum(ALGORITHMS),
    rules: z.array(rule),
    decisions: z.array(decision),
    population: z.custom<FindMupsOptions['population']>(),
    maxMups: z.number(),
    onProgress,
    onLongSearch: aFunction<FindMupsOptions['onLongSearch']>(),
  })
  .partial();

const mupFilter = z
  .strictObject({
    level: z.int().min(0),
    status: z.array(z.enum(MUP_STATUSES)),
    kind: z.array(z.enum(GAP_KINDS)),
    orderBy: z.enum(MUP_ORDERS),
  })
  .partial();

export function parse<T>(name: string, schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { issues } = result.error;
  const { path, message } = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  throw badInput(`${z.core.toDotPath([name, ...path])}: ${message.replace(/^Invalid input: /, '')}.`);
}

export const parseRules = (value: unknown): Rule[] => parse('rules', z.array(rule), value);
export const parseDecisions = (value: unknown): DecisionInput[] => parse('decisions', z.array(decision), value);
export const parseFindMupsOptions = (value: unknown): FindMupsOptions => parse('options', findMupsOptions, value);
export const parseAttributes = (value: unknown): string[] => parse('attributes', z.array(z.string()), value);
export const parseThresholds = (value: unknown): number[] => parse('thresholds', z.array(z.number()), value);
export const parseLevel = (value: unknown): number | undefined => parse('level', z.int().min(0).optional(), value);
export const parseMupFilter = (value: unknown): MupFilter => parse('filter', mupFilter, value);
