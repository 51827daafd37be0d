import { badInput } from '../coverage/errors.js';
import { isBlank } from './formats/table.js';
import type { OpenFile } from './open-file.js';
import { quote } from './wording.js';

/** What a plan's CSV has after its attributes. The export adds underscores to a name that an attribute has too. */
const PLAN_COLUMNS = [/^rows_*$/, /^cost_*$/, /^targets_*$/, /^example_*$/];

/** In a plan's own CSV an empty cell means "any value", which no row of data can have. */
export async function refuseOpenPlan({ table, columns, placeOf }: OpenFile): Promise<void> {
  const width = columns.names.length - PLAN_COLUMNS.length;
  if (width < 1 || !PLAN_COLUMNS.every((name, at) => name.test(columns.names[width + at]))) return;
  await table.scan((cells, line) => {
    const open = cells.slice(0, width).findIndex(isBlank);
    if (open < 0) return;
    throw badInput(
      `The file is a plan. ${placeOf(line)} leaves ${quote(columns.names[open])} empty, which there means any value, ` +
        'not a missing one. Append the plan\'s examples instead (GET /plans/ID/examples.csv), with "countColumn" set to "rows".',
    );
  }, {});
}
