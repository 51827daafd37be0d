import { PLAN_METHODS, type PlanChoices, type PlanMethod } from '../../coverage/planning/types.js';
import { bigCount, decimal, oneOf, wholeNumber, wordsFor } from './parsers.js';
import type { Flag, FlagGroup } from './table.js';

export interface PlanFlags extends PlanChoices {
  readonly method?: PlanMethod;
  readonly costs?: string;
  readonly timeLimit?: number;
  /** A file, or on a server a dataset. */
  readonly pool?: string;
  readonly poolOptions?: string;
  readonly poolVersion?: number;
}

export const POOL_OPTIONS: Flag = [
  '--pool-options <file>',
  "import options for the pool as JSON, if it is not read as the data's file is",
];

const POOLS: Readonly<Record<'file' | 'dataset' | 'none', Flag[]>> = {
  file: [['--pool <file>', 'choose among the rows of this file'], POOL_OPTIONS],
  dataset: [
    ['--pool <dataset>', 'choose among the rows of this other dataset'],
    ['--pool-version <n>', "the pool's version (default: the latest)", wholeNumber(1)],
  ],
  none: [],
};

/** `analyze` gives the goal's flags a prefix, because there `--level` filters the list. */
export function planFlags(prefix: '' | 'plan-', pool: keyof typeof POOLS = prefix ? 'file' : 'dataset'): FlagGroup {
  return {
    heading: 'Plan',
    flags: [
      [`--${prefix}level <n>`, 'plan rows that cover every open pattern up to this level', wholeNumber(0)],
      [`--${prefix}min-value-count <n>`, 'or every one that stands for this many combinations', bigCount],
      ['--material-only', 'plan only for the gaps that are decided to be material; needs no level'],
      ['--representative', "bring groups up to the population's floor, and not to the threshold"],
      ['--hold-rate', "allow for the threshold rising with the plan's own rows"],
      ['--avoid-waived', 'take no row in a waived group, unless a gap cannot be closed without it'],
      ['--budget <amount>', 'close as many gaps as this many rows allow, or this cost with --costs', decimal],
      ...POOLS[pool],
      ['--costs <file>', 'extra costs of values, as JSON; the plan then minimises cost'],
      ['--method <name>', wordsFor(PLAN_METHODS), oneOf(PLAN_METHODS)],
      ['--time-limit <seconds>', 'settle for the best plan found by then (default: 30)', wholeNumber(1)],
    ],
  };
}
