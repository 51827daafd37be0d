import { useState, type ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { upload } from '../api/files.js';
import { refreshAll, useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import type { DefinitionFragment } from '../generated/graphql.js';
import type { AttributeInput, ImportOptionsInput } from '../generated/schema.js';
import { datasetPath } from '../shell/paths.js';
import { optionsOf, plainOptions, Radios, Select, TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { listOf } from '../ui/format.js';
import { Card, Notice } from '../ui/layout.js';
import { earlierChoice, initialChoice, toAttribute, type ColumnChoice } from './column-choice.js';
import { ColumnEditor } from './column-editor.js';
import type { ColumnPreview, Preview, ReadOptions } from './types.js';

const ImportTargetQuery = graphql(`
  query ImportTarget($name: String!) {
    dataset(name: $name) {
      version {
        number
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
    bins {
      cuts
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

interface Props {
  file: File;
  preview: Preview;
  readOptions: ReadOptions;
  /** Left out where the user is to name it. */
  dataset?: string;
}

export function ImportForm({ file, preview, readOptions, dataset }: Props): ReactNode {
  const [typedName, setName] = useState(file.name.replace(/(\.\w+)?(\.gz)?$/, '').slice(0, 100));
  const [mode, setMode] = useState<keyof typeof MODES>('replace');
  const [edits, setEdits] = useState(new Map<string, ColumnChoice>());
  const [outcome, setOutcome] = useState('');
  const [sent, setSent] = useState<number>();
  const name = dataset ?? typedName.trim();
  const previous = useData(ImportTargetQuery, { name }).data?.dataset?.version;
  const choosing = !previous || mode === 'redefine';
  const columns = preview.columns.filter((column) => column.name !== readOptions.countColumn);
  const earlierOf = ({ name }: ColumnPreview): DefinitionFragment | undefined =>
    previous?.attributes.find(({ column }) => column === name);

  function choiceOf(column: ColumnPreview): ColumnChoice {
    const earlier = earlierOf(column);
    return (
      edits.get(column.name) ??
      (earlier ? earlierChoice(earlier) : initialChoice(column, previous ? [] : preview.suggestedAttributes))
    );
  }

  function chosenOptions(): ImportOptionsInput {
    if (!choosing) return { append: mode === 'append' };
    const define = (column: ColumnPreview): AttributeInput =>
      toAttribute(column.name, choiceOf(column), earlierOf(column));
    const attributes = columns.filter((column) => column.name !== outcome && choiceOf(column).chosen).map(define);
    if (attributes.length === 0) throw new Error('Tick at least one column.');
    return { attributes, label: columns.filter((column) => column.name === outcome).map(define)[0] };
  }

  async function submit(): Promise<void> {
    const options = { ...readOptions, ...chosenOptions() };
    try {
      const { number } = await upload<{ number: number }>(
        `/datasets/${encodeURIComponent(name)}/versions`,
        file,
        options,
        { onProgress: setSent },
      );
      refreshAll();
      navigate(datasetPath(name, `?version=${number}`));
    } finally {
      setSent(undefined);
    }
  }

  return (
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
      {choosing && (
        <Card
          title="Choose the attributes"
          lead="Attributes are the columns that tell groups apart, such as sex, age or region. Lacuna checks every combination of them."
        >
          <ul className="entries">
            {columns.map((column) => (
              <li key={column.name}>
                <ColumnEditor
                  column={column}
                  choice={choiceOf(column)}
                  isOutcome={column.name === outcome}
                  onChange={(changes) => setEdits(new Map(edits).set(column.name, { ...choiceOf(column), ...changes }))}
                />
              </li>
            ))}
          </ul>
          <Select
            label="Outcome that a model would predict (optional)"
            hint="Also called the label. With one, you can measure what a gap costs a model. It is not searched for gaps."
            none={previous?.label ? `As before (${previous.label.name})` : 'None'}
            options={plainOptions(columns.map(({ name }) => name))}
            value={outcome}
            onChange={setOutcome}
          />
        </Card>
      )}
      {sent !== undefined && <progress aria-label="Importing" value={sent < 1 ? sent : undefined} />}
    </Form>
  );
}
