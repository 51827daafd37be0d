import { availableParallelism } from 'node:os';
import { badInput } from '../../coverage/errors.js';
import { DEFAULT_MAX_TARGETS } from '../../coverage/planning/types.js';
import { formatCount } from '../../coverage/wording.js';

const MIB = 2 ** 20;

/** Each whole-number setting: its variable, default and least value. */
const NUMBERS = {
  port: ['PORT', 4000, 0],
  workers: ['LACUNA_WORKERS', Math.min(4, Math.max(2, availableParallelism() - 1)), 0],
  databaseConnections: ['LACUNA_DATABASE_CONNECTIONS', 10, 1],
  cacheBytes: ['LACUNA_CACHE_BYTES', 1024 * MIB, 1],
  maxMups: ['LACUNA_MAX_MUPS', 20_000_000, 1],
  maxPlanTargets: ['LACUNA_MAX_PLAN_TARGETS', DEFAULT_MAX_TARGETS, 1],
  maxJobBytes: ['LACUNA_MAX_JOB_BYTES', 4096 * MIB, 256 * MIB],
  maxJobSeconds: ['LACUNA_MAX_JOB_SECONDS', 900, 1],
  maxAnalysisSeconds: ['LACUNA_MAX_ANALYSIS_SECONDS', 120, 1],
  maxBodyBytes: ['LACUNA_MAX_BODY_BYTES', 16 * MIB, 1],
  maxQueryTokens: ['LACUNA_MAX_QUERY_TOKENS', 10_000, 1],
  maxQueryDepth: ['LACUNA_MAX_QUERY_DEPTH', 20, 1],
  maxQueryAliases: ['LACUNA_MAX_QUERY_ALIASES', 200, 0],
  maxQueryCost: ['LACUNA_MAX_QUERY_COST', 5_000_000, 1],
  maxResultItems: ['LACUNA_MAX_RESULT_ITEMS', 250_000, 1],
  maxRequestsPerMinute: ['LACUNA_MAX_REQUESTS_PER_MINUTE', 120_000, 1],
  maxSubscriptions: ['LACUNA_MAX_SUBSCRIPTIONS', 200, 1],
} as const;

export type NumberSetting = keyof typeof NUMBERS;

export interface Settings extends Readonly<Record<NumberSetting, number>> {
  readonly host: string;
  readonly databaseUrl?: string;
  readonly adminKey?: string;
  readonly corsOrigins: readonly string[];
}

function readNumber([variable, fallback, least]: (typeof NUMBERS)[NumberSetting]): number {
  const text = process.env[variable]?.trim();
  if (!text) return fallback;
  const most = variable === 'PORT' ? 65_535 : variable.endsWith('SECONDS') ? 1_000_000 : Number.MAX_SAFE_INTEGER;
  if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most) {
    throw badInput(`${variable} must be a whole number from ${least} to ${most}, not ${JSON.stringify(text)}.`);
  }
  return Number(text);
}

function readOrigins(): string[] {
  const listed = (process.env.LACUNA_CORS_ORIGINS ?? '').split(',').map((origin) => origin.trim());
  return listed.filter(Boolean).map((origin) => {
    if (/^https?:\/\/[^/*]+\/?$/.test(origin) && URL.canParse(origin)) return new URL(origin).origin;
    throw badInput(`LACUNA_CORS_ORIGINS takes origins such as https://example.org, not ${JSON.stringify(origin)}.`);
  });
}

function readAdminKey(): string | undefined {
  const key = process.env.LACUNA_ADMIN_KEY?.trim() || undefined;
  if (key && !/^[!-~]+$/.test(key)) {
    throw badInput('LACUNA_ADMIN_KEY must be ASCII with no spaces, since it travels in a header.');
  }
  return key;
}

let current: Settings | undefined;

/** Read from the environment once. Threads and job processes inherit the same environment. */
export function settings(): Settings {
  return (current ??= {
    ...(Object.fromEntries(Object.entries(NUMBERS).map(([name, rule]) => [name, readNumber(rule)])) as Record<
      NumberSetting,
      number
    >),
    host: process.env.HOST || '127.0.0.1',
    databaseUrl: process.env.DATABASE_URL || undefined,
    adminKey: readAdminKey(),
    corsOrigins: readOrigins(),
  });
}

/** A limit as a refusal quotes it, such as "20 (LACUNA_MAX_QUERY_DEPTH)". */
export function describeLimit(name: NumberSetting): string {
  return `${formatCount(settings()[name])} (${NUMBERS[name][0]})`;
}
