import type { PopulationColumnInput, PopulationTableInput, ValueMappingInput } from '../generated/graphql.js';
import type { ReadOptions } from '../import/types.js';
import { count } from '../ui/format.js';

/** One table of a population, as the form holds it. */
export interface TableDraft {
  /** Tells the drafts apart, and changes with the file. */
  id: number;
  origin: 'file' | 'typed' | 'dataset' | 'kept';
  file?: File;
  options: ReadOptions;
  /** Empty where each line counts once. */
  weightColumn?: string;
  /** What the preview took for the weights. The form shows it, so saving makes it a choice and no longer a guess. */
  shownWeightColumn?: string;
  /** The attribute whose percentages are typed. */
  attribute?: string;
  percentages: { value: string; typed: string }[];
  dataset?: string;
  /** Its place among the tables of today's population. */
  keep?: number;
  columns: PopulationColumnInput[];
  mappings: ValueMappingInput[];
  sampleSize: string;
}

let draftsMade = 0;

export function newDraft(origin: TableDraft['origin'], known: Partial<TableDraft> = {}): TableDraft {
  return {
    id: ++draftsMade,
    origin,
    options: {},
    percentages: [],
    columns: [],
    mappings: [],
    sampleSize: '',
    ...known,
  };
}

/** Published percentages are rounded, so they seldom add up exactly. */
const ROUNDING_POINTS = 2;

const WEIGHT_COLUMN = 'percent of the population';

export const totalOf = ({ percentages }: TableDraft): number =>
  percentages.reduce((sum, { typed }) => sum + Number(typed), 0);

/** What must be given before the table can be read. */
export function lackOf(draft: TableDraft): string | undefined {
  if (draft.origin === 'file') return draft.file ? undefined : 'Choose a file.';
  if (draft.origin === 'dataset') return draft.dataset ? undefined : 'Choose a dataset.';
  if (draft.origin === 'kept') return undefined;
  if (!draft.attribute) return 'Choose an attribute.';
  if (draft.percentages.some(({ value, typed }) => typed && !value.trim()))
    return 'Name each value that has a percentage.';
  // They are taken as weights, so a few of them alone would be blown up to the whole.
  if (Math.abs(totalOf(draft) - 100) <= ROUNDING_POINTS) return undefined;
  return `The percentages add up to ${count(totalOf(draft))}, and must add up to 100.`;
}

function inputOf(draft: TableDraft, file: number): PopulationTableInput {
  const {
    origin,
    options,
    weightColumn = draft.shownWeightColumn,
    attribute = '',
    dataset,
    keep,
    columns,
    mappings,
  } = draft;
  const common = { mappings, sampleSize: draft.sampleSize ? Number(draft.sampleSize) : undefined };
  if (origin === 'kept') return { ...common, keep };
  if (origin === 'dataset') return { ...common, dataset, columns };
  if (origin === 'file') return { ...common, file, options, weightColumn, columns };
  const lines = draft.percentages.flatMap(({ value, typed }) =>
    typed ? [{ [attribute]: value, [WEIGHT_COLUMN]: Number(typed) }] : [],
  );
  return {
    ...common,
    // JSON, since it leaves nothing to guess about quotes, separators or decimals.
    csv: JSON.stringify(lines),
    weightColumn: WEIGHT_COLUMN,
    columns: [{ attribute, column: attribute }],
  };
}

/** The drafts as the API takes them, with the files that they point at. */
export function requestOf(drafts: TableDraft[]): { tables: PopulationTableInput[]; files: File[] } {
  const files = drafts.flatMap(({ origin, file }) => (origin === 'file' && file ? [file] : []));
  return { files, tables: drafts.map((draft) => inputOf(draft, draft.file ? files.indexOf(draft.file) : 0)) };
}
