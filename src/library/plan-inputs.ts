import { z } from 'zod';
import { PLAN_METHODS, type ValueCost } from '../coverage/planning/types.js';
import type { ImportLimits } from '../ingest/types.js';
import { onProgress, parse } from './inputs.js';
import type { PlanOptions, SelectOptions } from './plan-types.js';
import type { Counts } from './types.js';

const costs = z.array(z.strictObject({ attribute: z.string(), value: z.string(), cost: z.number() }));
const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;

// Only the kinds of the options are checked here. Their ranges are checked where a server's are.
const planOptions = z
  .strictObject({
    level: z.number(),
    minValueCount: z.union([z.int(), z.bigint()], 'expected a whole number or a bigint'),
    materialOnly: z.boolean(),
    avoidWaived: z.boolean(),
    budget: z.number(),
    pool: z.custom<Counts>(isObject, 'expected what countFile, countBytes or countRows resolved to'),
    representative: z.boolean(),
    holdRate: z.boolean(),
    method: z.enum(PLAN_METHODS),
    costs,
    timeLimitSeconds: z.number(),
    onProgress,
  })
  .partial();

const selectOptions = z
  .strictObject({
    seed: z.int().min(0),
    output: z.union([z.string(), z.instanceof(URL)], 'expected a path'),
    limits: z.custom<Partial<ImportLimits>>(isObject, 'expected an object'),
    onProgress,
  })
  .partial();

export const parseCosts = (value: unknown): ValueCost[] => parse('costs', costs, value);
export const parsePlanOptions = (value: unknown): PlanOptions => parse('options', planOptions, value);
export const parseSelectOptions = (value: unknown): SelectOptions => parse('options', selectOptions, value);
