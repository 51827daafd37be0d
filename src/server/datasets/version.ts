import type { AttributeSummary } from '../../coverage/count-table.js';
import type { Attribute } from '../../coverage/pattern.js';
import { fromJson } from '../db/client.js';
import type { DatasetVersion } from '../db/generated/client.js';
import type {
  AttributeDefinition,
  CountUnit,
  DetectedForm,
  LineAccount,
  ReadOptions,
  VersionData,
} from '../../ingest/types.js';

export interface StoredLabel {
  readonly definition: AttributeDefinition;
  readonly attribute: AttributeSummary;
  /** Of the table that has the label as its last attribute. */
  readonly contentHash: string;
}

/** What the next version takes from this one about which rows count, and as what. */
type Inherited = Pick<VersionData, 'unit' | 'entityColumn' | 'where'>;

/** How a version's file was read: enough to read it again in the same way. */
export interface VersionSource extends Inherited {
  readonly options: ReadOptions;
  /** The file's column for each attribute. An appended file's may differ from the definitions'. */
  readonly columns: readonly string[];
  readonly appended: boolean;
  readonly form: DetectedForm;
  readonly lines: LineAccount;
  readonly fileName?: string;
  /** The file's columns of which nothing was kept. */
  readonly unusedColumns?: readonly string[];
}

export const summariesOf = (version: DatasetVersion): AttributeSummary[] => fromJson(version.attributes);
export const definitionsOf = (version: DatasetVersion): AttributeDefinition[] => fromJson(version.definitions);
export const labelOf = (version: DatasetVersion): StoredLabel | null => fromJson(version.label);
export const sourceOf = (version: DatasetVersion): VersionSource => fromJson(version.source);
export const unitOf = (version: DatasetVersion): CountUnit => sourceOf(version).unit ?? 'ROWS';

export function inheritedBy(version: DatasetVersion): Inherited {
  const { entityColumn, where } = sourceOf(version);
  return { unit: unitOf(version), entityColumn, where };
}

const withoutCounts = ({ name, values }: Attribute): Attribute => ({ name, values });

export const attributesOf = (version: DatasetVersion): Attribute[] => summariesOf(version).map(withoutCounts);

export function labelledAttributesOf(version: DatasetVersion, label: StoredLabel): Attribute[] {
  return [...attributesOf(version), withoutCounts(label.attribute)];
}
