// The environment variables that Lacuna reads, but for the limits on files. The manual's tables are made from these.
import { availableParallelism } from 'node:os';
import { DEFAULT_MAX_TARGETS } from '../../coverage/planning/types.js';

const MIB = 2 ** 20;

export interface Variable {
  readonly variable: string;
  /** A number is the default itself. A text describes it. */
  readonly fallback: number | string;
  /** In the manual, where the default depends on the machine. */
  readonly shownAs?: string;
  readonly meaning: string;
}

export interface NumberRule extends Variable {
  readonly fallback: number;
  /** 1 if left out. */
  readonly least?: number;
}

export const SERVER_TEXTS: readonly Variable[] = [
  { variable: 'HOST', fallback: '127.0.0.1', meaning: 'The address to listen on' },
  { variable: 'DATABASE_URL', fallback: 'The embedded Postgres', meaning: 'A Postgres of your own' },
  {
    variable: 'LACUNA_DATA_DIR',
    fallback: 'The nearest `.lacuna` at or above the working folder, or a new one in it',
    meaning: 'The data folder. It holds the embedded database, the admin key and the signing keys.',
  },
  {
    variable: 'LACUNA_ADMIN_KEY',
    fallback: 'Made once, in `admin-key` of the data folder',
    meaning: 'The first key, which can make others',
  },
  {
    variable: 'LACUNA_SIGNING_KEY',
    fallback: 'Made once, in `signing-keys` of the data folder',
    meaning: 'The keys that sign reports, as PEM',
  },
  {
    variable: 'LACUNA_CORS_ORIGINS',
    fallback: 'None',
    meaning: 'The origins whose pages may call the API and open WebSockets, separated by commas',
  },
  {
    variable: 'LACUNA_LOG_LEVEL',
    fallback: '`warn` on a terminal, else `info`',
    meaning: 'Also takes `debug`, `error` and `silent`',
  },
];

export const CLIENT_TEXTS: readonly Variable[] = [
  {
    variable: 'LACUNA_URL',
    fallback: 'The server that runs on the data folder',
    meaning: 'The server that commands talk to',
  },
  {
    variable: 'LACUNA_KEY',
    fallback: 'The admin key, for a server on this machine',
    meaning: 'The key that commands send',
  },
];

export const SERVER_NUMBERS = {
  port: { variable: 'PORT', fallback: 4000, least: 0, meaning: 'The port to listen on. 0 takes any free one.' },
  workers: {
    variable: 'LACUNA_WORKERS',
    fallback: Math.min(4, Math.max(2, availableParallelism() - 1)),
    shownAs: 'One less than the cores, from 2 to 4',
    least: 0,
    meaning: 'How many jobs this process runs at once. With 0, a server leaves them to `lacuna worker`.',
  },
  databaseConnections: {
    variable: 'LACUNA_DATABASE_CONNECTIONS',
    fallback: 10,
    meaning: 'Connections for requests. Notifications and each job take one more, and the queue takes a few.',
  },
  cacheBytes: { variable: 'LACUNA_CACHE_BYTES', fallback: 1024 * MIB, meaning: 'Memory for counts, gaps and statuses' },
} satisfies Record<string, NumberRule>;

export const JOB_LIMITS = {
  maxMups: { variable: 'LACUNA_MAX_MUPS', fallback: 20_000_000, meaning: 'The gaps of one run' },
  maxPlanTargets: {
    variable: 'LACUNA_MAX_PLAN_TARGETS',
    fallback: DEFAULT_MAX_TARGETS,
    meaning: "The uncovered groups within a plan's goal",
  },
  maxJobBytes: {
    variable: 'LACUNA_MAX_JOB_BYTES',
    fallback: 4096 * MIB,
    least: 256 * MIB,
    meaning: "The memory of one job's process. It must be at least 256 MiB.",
  },
  maxJobSeconds: {
    variable: 'LACUNA_MAX_JOB_SECONDS',
    fallback: 900,
    meaning: 'One attempt at a job, with its saving',
  },
} satisfies Record<string, NumberRule>;

export const REQUEST_LIMITS = {
  maxBodyBytes: {
    variable: 'LACUNA_MAX_BODY_BYTES',
    fallback: 16 * MIB,
    meaning: "A GraphQL request, or an upload's `options`",
  },
  maxQueryTokens: {
    variable: 'LACUNA_MAX_QUERY_TOKENS',
    fallback: 10_000,
    meaning: "A query's tokens. With its fragments spelt out, it may have five times as many fields.",
  },
  maxQueryDepth: { variable: 'LACUNA_MAX_QUERY_DEPTH', fallback: 20, meaning: "A query's nesting" },
  maxQueryAliases: {
    variable: 'LACUNA_MAX_QUERY_ALIASES',
    fallback: 200,
    least: 0,
    meaning: "A query's aliases. Apart from this, one field may be repeated at most 100 times.",
  },
  maxQueryCost: {
    variable: 'LACUNA_MAX_QUERY_COST',
    fallback: 5_000_000,
    meaning: 'The objects that a query could return if every page were full',
  },
  maxResultItems: {
    variable: 'LACUNA_MAX_RESULT_ITEMS',
    fallback: 250_000,
    meaning: 'The list items that a query does return',
  },
  maxAnalysisSeconds: {
    variable: 'LACUNA_MAX_ANALYSIS_SECONDS',
    fallback: 120,
    meaning: 'One computation that a query waits for, such as statuses or a comparison',
  },
  maxRequestsPerMinute: {
    variable: 'LACUNA_MAX_REQUESTS_PER_MINUTE',
    fallback: 120_000,
    meaning: 'The requests of each key to each process. Without a good key, they count by address.',
  },
  maxSubscriptions: {
    variable: 'LACUNA_MAX_SUBSCRIPTIONS',
    fallback: 200,
    meaning: 'The open operations on one WebSocket',
  },
} satisfies Record<string, NumberRule>;

export const NUMBERS = { ...SERVER_NUMBERS, ...JOB_LIMITS, ...REQUEST_LIMITS };

export type NumberSetting = keyof typeof NUMBERS;
