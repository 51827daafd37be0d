import { useEffect, type ReactNode } from 'react';
import { useDataset } from '../datasets/dataset-context.js';
import type { DomainFragment, MatchFragment, ValueMappingInput } from '../generated/graphql.js';
import { CONTROLS, inControlWords, NO_WEIGHTS } from '../import/control-words.js';
import { Badge } from '../ui/badge.js';
import { plainOptions, Select } from '../ui/fields.js';
import { listOf, percent, plural } from '../ui/format.js';
import { Notice, Warnings } from '../ui/layout.js';
import { Loading } from '../ui/loaded.js';
import type { TableDraft } from './table-draft.js';
import { useTablePreview } from './use-table-preview.js';

const MISSING = '(missing)';
const VALUES_NAMED = 12;

const some = (values: string[]): string =>
  values.length > VALUES_NAMED
    ? `${values.slice(0, VALUES_NAMED).join(', ')} and ${values.length - VALUES_NAMED} more`
    : listOf(values);

export interface DraftProps {
  draft: TableDraft;
  change: (changes: Partial<TableDraft>) => void;
}

/** What matches between a table and the dataset and what does not, with the means to map the rest. */
export function MatchEditor({ draft, change }: DraftProps): ReactNode {
  const { latest } = useDataset();
  const { table, busy, ...said } = useTablePreview(draft);
  const problem = said.problem && inControlWords(said.problem);
  const shownWeightColumn = (!busy && !problem && table?.weightColumn) || undefined;
  useEffect(() => {
    if (shownWeightColumn !== draft.shownWeightColumn) change({ shownWeightColumn });
  });
  if (!table) return busy ? <Loading>Reading the table…</Loading> : <Notice tone="error">{problem}</Notice>;
  const hasColumns = draft.origin === 'file' || draft.origin === 'dataset';
  const matchOf = (name: string): MatchFragment | undefined =>
    table.attributes.find(({ attribute }) => attribute === name);
  const weightColumn = draft.weightColumn ?? table.weightColumn ?? undefined;
  return (
    <div className="stack" aria-busy={busy}>
      {draft.origin === 'file' && (
        <Select
          label={CONTROLS.weightColumn}
          none={NO_WEIGHTS}
          options={plainOptions(table.columns)}
          value={weightColumn}
          onChange={(weightColumn) => change({ weightColumn })}
        />
      )}
      <ul className="entries" aria-label="Matches">
        {latest.attributes
          .filter(({ name }) => hasColumns || matchOf(name))
          .map((attribute) => {
            const { name } = attribute;
            const match = matchOf(name);
            const named = draft.columns.find((column) => column.attribute === name)?.column;
            return (
              <li key={name} className="column">
                {hasColumns ? (
                  <Select
                    label={`Column for ${name}`}
                    none={match && !named ? undefined : 'None'}
                    options={plainOptions(table.columns.filter((column) => column !== weightColumn))}
                    value={named ?? match?.column}
                    onChange={(column) =>
                      change({
                        columns: [
                          ...draft.columns.filter((other) => other.attribute !== name),
                          ...(column ? [{ attribute: name, column }] : []),
                        ],
                        mappings: draft.mappings.filter((other) => other.attribute !== name),
                      })
                    }
                  />
                ) : (
                  <strong>{name}</strong>
                )}
                {match ? (
                  <Values attribute={attribute} match={match} draft={draft} change={change} />
                ) : (
                  <p className="muted">This table does not compare it.</p>
                )}
              </li>
            );
          })}
      </ul>
      {table.ignoredColumns.length > 0 && (
        <small>Added up over the other columns: {some(table.ignoredColumns.map((name) => `“${name}”`))}.</small>
      )}
      {problem ? <Notice tone="error">{problem}</Notice> : <Warnings of={said.warnings.map(inControlWords)} />}
    </div>
  );
}

function Values({
  attribute,
  match,
  draft,
  change,
}: DraftProps & { attribute: DomainFragment; match: MatchFragment }): ReactNode {
  const { matched, onlyInPopulation, onlyInData } = match;
  const mapped = new Map(
    draft.mappings.flatMap((one) => (one.attribute === attribute.name ? [[one.from, one.to]] : [])),
  );
  const unmatched = new Map(onlyInPopulation.map((one) => [one.value, one]));
  const likely = onlyInPopulation.flatMap(({ value, nearest }) =>
    nearest === null ? [] : [{ from: value, to: nearest }],
  );
  const options = [
    ...plainOptions(attribute.values.map(({ value }) => value).filter((value) => value !== MISSING)),
    { value: MISSING, label: 'Missing: leave it out' },
  ];
  function map(pairs: Omit<ValueMappingInput, 'attribute'>[]): void {
    const others = draft.mappings.filter(
      (other) => other.attribute !== attribute.name || !pairs.some(({ from }) => from === other.from),
    );
    const added = pairs.filter(({ to }) => to).map((pair) => ({ attribute: attribute.name, ...pair }));
    change({ mappings: [...others, ...added] });
  }
  const loose = onlyInPopulation.length + onlyInData.length;
  return (
    <div className="stack tight">
      <p>
        <Badge
          of={
            loose === 0
              ? { label: 'All values match', mark: '✓', tone: 'good' }
              : { label: plural(loose, 'value does not match', 'values do not match'), mark: '!', tone: 'open' }
          }
        />{' '}
        {matched.length > 0 && <small>Both have {some(matched)}.</small>}
      </p>
      {onlyInData.length > 0 && (
        <p>Only in the data, so with no ratio: {some(onlyInData.map(({ value }) => value))}.</p>
      )}
      {likely.length > 0 && (
        <button type="button" onClick={() => map(likely)}>
          Count {some(likely.map(({ from, to }) => `${from} as ${to}`))}
        </button>
      )}
      {mapped.size + unmatched.size > 0 && (
        <div className="fields">
          {[...new Set([...mapped.keys(), ...unmatched.keys()])].toSorted().map((from) => (
            <Select
              key={from}
              label={`Count “${from}” as`}
              hint={unmatched.has(from) && `${percent(unmatched.get(from)?.share)} of the population`}
              none="A group that the data lacks"
              options={options}
              value={mapped.get(from)}
              onChange={(to) => map([{ from, to }])}
            />
          ))}
        </div>
      )}
    </div>
  );
}
