import type { AttributeSummary } from '../../coverage/count-table.js';
import type { Attribute } from '../../coverage/pattern.js';
import { fromJson } from '../db/client.js';
import type { DatasetVersion } from '../db/generated/client.js';
import type { AttributeDefinition, DetectedForm, LineAccount, ReadOptions } from '../../ingest/types.js';

export interface StoredLabel {
  readonly definition: AttributeDefinition;
  readonly attribute: AttributeSummary;
  /** Of the table that has the label as its last attribute. */
  readonly contentHash: string;
}

/** How a version's file was read: enough to read it again in the same way. */
export interface VersionSource {
  readonly options: ReadOptions;
  /** The file's column for each attribute. An appended file's may differ from the definitions'. */
  readonly columns: readonly string[];
  readonly appended: boolean;
  readonly form: DetectedForm;
  readonly lines: LineAccount;
}

export const summariesOf = (version: DatasetVersion): AttributeSummary[] => fromJson(version.attributes);
export const definitionsOf = (version: DatasetVersion): AttributeDefinition[] => fromJson(version.definitions);
export const labelOf = (version: DatasetVersion): StoredLabel | null => fromJson(version.label);
export const sourceOf = (version: DatasetVersion): VersionSource => fromJson(version.source);

const withoutCounts = ({ name, values }: Attribute): Attribute => ({ name, values });

export const attributesOf = (version: DatasetVersion): Attribute[] => summariesOf(version).map(withoutCounts);

export function labelledAttributesOf(version: DatasetVersion, label: StoredLabel): Attribute[] {
  return [...attributesOf(version), withoutCounts(label.attribute)];
}
