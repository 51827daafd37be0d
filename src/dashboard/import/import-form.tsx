import { useState, type ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { upload } from '../api/files.js';
import { refreshAll, useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import type { AttributeInput, ImportOptionsInput } from '../generated/schema.js';
import { datasetPath } from '../shell/paths.js';
import { Dialog } from '../ui/dialog.js';
import { optionsOf, Radios, TextField } from '../ui/fields.js';
import { ActionButton, Form } from '../ui/form.js';
import { listOf } from '../ui/format.js';
import { Card, Notice } from '../ui/layout.js';
import { useParams } from '../ui/use-params.js';
import { AttributesCard } from './attributes-card.js';
import {
  earlierChoice,
  earlierOf,
  initialChoice,
  isFor,
  offersOf,
  toAttribute,
  type ColumnChoice,
} from './column-choice.js';
import { inControlWords } from './control-words.js';
import { RowsCard, toRowOptions, type RowChoice } from './rows-card.js';
import type { Offer, Preview, ReadOptions } from './types.js';

const ImportTargetQuery = graphql(`
  query ImportTarget($name: String!) {
    dataset(name: $name) {
      version {
        number
        rowCount
        entityColumn
        where {
          column
          values
          negate
        }
        attributes {
          ...Definition
        }
        label {
          name
        }
      }
    }
  }
  fragment Definition on Attribute {
    name
    column
    declaredValues
    missingValues
    option
    separator
    bins {
      cuts
      dates
      labels
    }
    groups {
      label
      values
    }
  }
`);

const MODES = {
  replace: { label: 'All of the data', hint: 'It takes the place of the last version, with the same attributes.' },
  append: { label: 'Only new rows', hint: 'They are added to the rows of the last version.' },
  redefine: { label: 'All of the data, described anew', hint: 'Choose the attributes again.' },
};

/** An import with fewer rows than this, after a version of `rowCount`, asks first. A tiny dataset never does. */
const leastUnasked = (rowCount: number): number | undefined => (rowCount < 20 ? undefined : Math.ceil(rowCount / 2));

function nameFor([file]: readonly File[]): string {
  const [folder, inner] = file?.webkitRelativePath.split('/') ?? [];
  return ((inner ? folder : file?.name.replace(/(\.\w+)?(\.gz|\.zip)?$/, '')) ?? '').slice(0, 100);
}

interface Props {
  files: readonly File[];
  preview: Preview;
  readOptions: ReadOptions;
  /** Left out where the user is to name it. */
  dataset?: string;
}

export function ImportForm({ files, preview, readOptions, dataset }: Props): ReactNode {
  const [typedName, setName] = useState(nameFor(files));
  const [mode, setMode] = useState(useParams().choice('mode', MODES) ?? 'replace');
  const [edits, setEdits] = useState(new Map<string, ColumnChoice>());
  const [rowEdits, setRowEdits] = useState<Partial<RowChoice>>({});
  const [outcome, setOutcome] = useState('');
  const [sent, setSent] = useState<number>();
  /** What the server said of an import that is far smaller than the last, and what that import was. */
  const [shrinking, setShrinking] = useState<{ message: string; options: ImportOptionsInput }>();
  const name = dataset ?? typedName.trim();
  const previous = useData(ImportTargetQuery, { name }).data?.dataset?.version;
  const choosing = !previous || mode === 'redefine';
  const hasColumn = (wanted: string): boolean =>
    preview.columns.some((column) => column.name.toLowerCase() === wanted.toLowerCase());
  const rows: RowChoice = {
    entityColumn: (!readOptions.countColumn && previous?.entityColumn) || '',
    filters: previous?.where.filter(({ column }) => hasColumn(column)) ?? [],
    ...rowEdits,
  };
  const columns = offersOf(preview).filter(
    (column) => ![readOptions.countColumn, rows.entityColumn].includes(column.name),
  );
  const suggestion = previous ? undefined : preview.suggestion;

  function startingChoice(column: Offer): ColumnChoice {
    const earlier = earlierOf(column, previous?.attributes ?? []);
    const suggested = suggestion?.attributes.find(({ attribute }) => isFor(column, attribute));
    return earlier ? earlierChoice(earlier) : initialChoice(column, preview, suggested?.attribute);
  }
  const choiceOf = (column: Offer): ColumnChoice => edits.get(column.name) ?? startingChoice(column);

  function chosenOptions(): ImportOptionsInput {
    if (!choosing) return { append: mode === 'append' };
    const define = (column: Offer): AttributeInput =>
      toAttribute(column, choiceOf(column), earlierOf(column, previous?.attributes ?? []));
    const attributes = columns.filter((column) => column.name !== outcome && choiceOf(column).chosen).map(define);
    if (attributes.length === 0) throw new Error('Tick at least one column.');
    const [label] = columns.filter((column) => column.name === outcome).map(define);
    return { attributes, label: label && { ...label, separator: undefined } };
  }

  async function send(options: ImportOptionsInput): Promise<void> {
    try {
      const path = `/datasets/${encodeURIComponent(name)}/versions`;
      const { number } = await upload<{ number: number }>(path, files, options, { onProgress: setSent });
      refreshAll();
      navigate(datasetPath(name, `?version=${number}`));
    } catch (error) {
      const { message } = error as Error;
      if (!message.includes('"minRowCount"')) throw new Error(inControlWords(message), { cause: error });
      setShrinking({
        message: message.replace(/, fewer than.*/, '.'),
        options: { ...options, minRowCount: undefined },
      });
    } finally {
      setSent(undefined);
    }
  }

  function submit(): Promise<void> {
    const { entityColumn, where } = toRowOptions(rows);
    return send({
      ...readOptions,
      ...chosenOptions(),
      // What was not touched is left to the server, which inherits it and says so.
      entityColumn: rowEdits.entityColumn === undefined ? undefined : entityColumn,
      where: rowEdits.filters && where,
      minRowCount: previous && mode !== 'append' ? leastUnasked(previous.rowCount) : undefined,
    });
  }

  return (
    <>
      <Form submit={previous ? `Import as version ${previous.number + 1}` : 'Import'} onSubmit={submit}>
        <Card>
          {!dataset && (
            <TextField
              label="Name of the dataset"
              required
              maxLength={100}
              pattern="[^\/]*[^\/\s.][^\/]*"
              title="A name with no slash"
              value={typedName}
              onChange={setName}
            />
          )}
          {previous && !dataset && (
            <Notice>A dataset has this name already, so the file will become its next version.</Notice>
          )}
          {previous && (
            <Radios label="What does this file hold?" options={optionsOf(MODES)} value={mode} onChange={setMode} />
          )}
          {!choosing && (
            <p className="muted">
              The attributes stay {listOf(previous.attributes.map(({ name }) => name))}, with their ranges and groups.
            </p>
          )}
        </Card>
        <RowsCard preview={preview} choice={rows} onChange={(changes) => setRowEdits({ ...rowEdits, ...changes })} />
        {choosing && (
          <AttributesCard
            columns={columns}
            suggestion={suggestion}
            isPreselected={(column) => startingChoice(column).chosen}
            choiceOf={choiceOf}
            onChange={(column, changes) =>
              setEdits(new Map(edits).set(column.name, { ...choiceOf(column), ...changes }))
            }
            outcome={outcome}
            earlierOutcome={previous?.label?.name}
            onOutcome={setOutcome}
          />
        )}
        {sent !== undefined && <progress aria-label="Importing" value={sent < 1 ? sent : undefined} />}
      </Form>
      {shrinking && (
        <Dialog title="This is far smaller than the last version" onClose={() => setShrinking(undefined)}>
          <p>{shrinking.message} Nothing has been saved yet.</p>
          <div className="row">
            {!choosing && (
              <ActionButton onClick={() => send({ ...shrinking.options, append: true })}>
                Add them to the last version
              </ActionButton>
            )}
            <ActionButton onClick={() => send(shrinking.options)}>Keep only these</ActionButton>
          </div>
        </Dialog>
      )}
    </>
  );
}
