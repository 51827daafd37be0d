import { badInput } from '../../coverage/errors.js';
import { countOf } from '../../coverage/wording.js';
import { importLimitsFrom } from '../../ingest/limits.js';
import { parseImportOptions } from '../../ingest/options.js';
import type { Selection, SelectOptions } from '../../library/plan-types.js';
import { requireOtherFile, selectFrom, selectRows } from '../../library/select-rows.js';
import { importOptionsOf } from '../flags/import-options.js';
import { readJsonFile, takeStdin } from '../flags/json-file.js';
import type { PlanFlags } from '../flags/plan-flags.js';
import type { PlanGoal } from '../flags/plan-options.js';
import { note, printDocument } from '../output/print.js';
import { withProgress } from '../output/progress.js';
import { saveFile } from '../output/save.js';
import { flagFor } from '../output/text.js';
import { printWarnings } from '../views/file.js';
import { leftOpenLines } from '../views/plan.js';
import { type FileFlags, readCounts, readReview, search } from './files.js';
import { plannerFor } from './plan.js';

export interface SelectFlags extends FileFlags, PlanGoal, PlanFlags {
  readonly data?: string;
  readonly plan?: string;
  readonly seed?: number;
  readonly output?: string;
}

type Select = (options: SelectOptions) => Promise<Selection>;

async function planHere(pool: string, data: string, flags: SelectFlags): Promise<Select> {
  if (pool === '-') throw badInput('With --data the pool is read twice, so it cannot be standard input. Give a file.');
  const options = await importOptionsOf(flags, { keepUnnamed: true });
  const review = await readReview(flags);
  const planner = await plannerFor(flags, { ...flags, pool });
  const counts = await readCounts(data, options);
  const plan = await planner(counts, await search(counts, flags, review));
  for (const line of [plan.sentences.join(' '), ...leftOpenLines(plan)]) note(line);
  return (choice) => selectRows(plan, pool, choice);
}

async function planOnServer(pool: string, id: string, flags: SelectFlags): Promise<Select> {
  const { plan, seed, output, poolOptions, ...others } = flags;
  const [stray] = Object.keys(others);
  if (stray !== undefined)
    throw badInput(`${flagFor(stray)} has no effect on a plan that is already made. Leave it out, or use --data.`);
  const options = poolOptions === undefined ? undefined : await readJsonFile(poolOptions, parseImportOptions);
  const { reading, ...poolPlan } = await (await import('../remote/plans.js')).readPoolPlan(id);
  return (choice) =>
    selectFrom(
      pool === '-' ? takeStdin() : pool,
      poolPlan,
      { ...reading, options: options ?? reading.options },
      choice,
    );
}

export async function select(pool: string, flags: SelectFlags): Promise<void> {
  const { data, plan, seed, output } = flags;
  if (output !== undefined) await requireOtherFile(output, [pool, data ?? pool]);
  let choose: Select;
  if (data !== undefined && plan === undefined) choose = await planHere(pool, data, flags);
  else if (plan !== undefined && data === undefined) choose = await planOnServer(pool, plan, flags);
  else
    throw badInput(
      "Give one of --data, with the file whose gaps to close, and --plan, with the id of a server's plan.",
    );

  const limits = importLimitsFrom(process.env);
  const selection = await withProgress('Choosing', (onProgress) => choose({ seed, limits, onProgress }));
  printWarnings(selection.warnings);
  await (output === undefined ? printDocument([selection.toCsv()]) : saveFile(output, selection.toCsv()));
  note(
    `Wrote ${countOf(selection.lines.length, 'line')}${output === undefined ? '' : ` to ${output}`}, chosen with seed ${selection.seed}.`,
  );
}
