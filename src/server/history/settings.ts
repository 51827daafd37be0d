import { settingDifferences } from '../../coverage/same-settings.js';
import { recodedAttributes } from '../../ingest/values/recoding.js';
import { definitionsOf } from '../datasets/version.js';
import type { DatasetVersion } from '../db/generated/client.js';
import type { RunView } from '../runs/view.js';

/** The run's attributes that another version lacks, or bins or groups differently. */
export function incomparableAttributes(view: RunView, other: DatasetVersion): string[] {
  const definitions = definitionsOf(other);
  const recoded = recodedAttributes(definitionsOf(view.version), definitions);
  return view.run.attributes.filter((own) => recoded.includes(own) || !definitions.some(({ name }) => name === own));
}

/** In words. Empty where the two runs' MUPs can be compared. */
export function differencesInSettings(one: RunView, other: RunView): string[] {
  const [own, others] = [one, other].map(({ run, threshold }) => ({ ...run, threshold }));
  const recoded = incomparableAttributes(one, other.version).filter((name) => others.attributes.includes(name));
  return [
    ...settingDifferences(own, others),
    ...recoded.map((name) => `the bins or groups of ${JSON.stringify(name)}`),
  ];
}
