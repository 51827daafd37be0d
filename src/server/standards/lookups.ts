import type { RunRequest } from '../../coverage/run-settings.js';
import { sameSettings } from '../../coverage/same-settings.js';
import { summariesOf } from '../datasets/version.js';
import type { DatasetVersion, Run, Standard } from '../db/generated/client.js';
import { numbered } from '../db/numbered.js';

export const standards = numbered('standard', 'standards', (db, where) => db.standard.findMany({ where }));

/** What asks for the same settings again. With no attributes it asks for all. */
export function requestOf({ attributes, threshold, thresholdRate, maxLevel }: Run | Standard): RunRequest {
  return {
    attributes: attributes.length > 0 ? attributes : undefined,
    maxLevel: maxLevel ?? undefined,
    ...(thresholdRate === null ? { threshold: Number(threshold) } : { thresholdRate }),
  };
}

export function followsStandard({ run, version }: { run: Run; version: DatasetVersion }, standard: Standard): boolean {
  const wanted = requestOf(standard);
  return sameSettings(
    { ...run, threshold: Number(run.threshold) },
    { ...wanted, attributes: wanted.attributes ?? summariesOf(version).map(({ name }) => name) },
  );
}

/** Why the standard cannot be run on a version. Null if it can. */
export function standardProblemOf(version: DatasetVersion, standard: Standard): string | null {
  const lost = lostAttributeOf(version, standard);
  if (lost === undefined) return null;
  return `The standard uses attribute ${JSON.stringify(lost)}, which version ${version.number} lacks. Set a new standard, or run with other settings.`;
}

export function lostAttributeOf(version: DatasetVersion, { attributes }: Run | Standard): string | undefined {
  return attributes.find((wanted) => !summariesOf(version).some(({ name }) => name === wanted));
}
