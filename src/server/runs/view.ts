import { ANY, type Attribute, type Pattern } from '../../coverage/pattern.js';
import { versionById } from '../datasets/lookups.js';
import { attributesOf } from '../datasets/version.js';
import type { DatasetVersion } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import type { RunRecord } from './lookups.js';

/** A run with what gives its codes their meaning. */
export interface RunView {
  readonly id: string;
  readonly run: RunRecord;
  readonly version: DatasetVersion;
  readonly versionAttributes: readonly Attribute[];
  /** Of the run's attributes, among the version's. */
  readonly positions: readonly number[];
  readonly attributes: readonly Attribute[];
  readonly threshold: number;
  readonly maxLevel?: number;
}

export async function viewOf(scope: Scope, run: RunRecord): Promise<RunView> {
  const version = await versionById(scope, run.versionId);
  const versionAttributes = attributesOf(version);
  const positions = run.attributes.map((wanted) => versionAttributes.findIndex(({ name }) => name === wanted));
  return {
    id: run.id,
    run,
    version,
    versionAttributes,
    positions,
    attributes: positions.map((position) => versionAttributes[position]),
    threshold: Number(run.threshold),
    maxLevel: run.maxLevel ?? undefined,
  };
}

/** A pattern over the run's attributes as one over all of the version's. */
export function overVersion({ versionAttributes, positions }: RunView, pattern: Pattern): Pattern {
  const wide = versionAttributes.map(() => ANY);
  positions.forEach((position, attribute) => (wide[position] = pattern[attribute]));
  return wide;
}
