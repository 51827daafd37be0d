import { badInput } from '../../coverage/errors.js';
import { formatCount } from '../../coverage/wording.js';
import { type NumberRule, NUMBERS, type NumberSetting } from './variables.js';

export type { NumberSetting };

export interface Settings extends Readonly<Record<NumberSetting, number>> {
  readonly host: string;
  readonly databaseUrl?: string;
  readonly adminKey?: string;
  readonly corsOrigins: readonly string[];
}

function readNumber({ variable, fallback, least = 1 }: NumberRule): number {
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
  return `${formatCount(settings()[name])} (${NUMBERS[name].variable})`;
}
