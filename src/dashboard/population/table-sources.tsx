import { Fragment, useState, type ReactNode } from 'react';
import { useDataset } from '../datasets/dataset-context.js';
import { useDatasetNames } from '../datasets/use-dataset-names.js';
import { DropZone } from '../import/drop-zone.js';
import { ReadOptionsForm } from '../import/read-options-form.js';
import { Dialog } from '../ui/dialog.js';
import { plainOptions, Select, TextField } from '../ui/fields.js';
import { count } from '../ui/format.js';
import type { DraftProps } from './match-editor.js';
import { newDraft, totalOf } from './table-draft.js';

export function FileSource({ draft, change }: DraftProps): ReactNode {
  const [adjusting, setAdjusting] = useState(false);
  return (
    <>
      <DropZone
        file={draft.file}
        onFile={(file) => change(newDraft('file', { file, weightColumn: undefined, shownWeightColumn: undefined }))}
      />
      {draft.file && (
        <button type="button" className="link" onClick={() => setAdjusting(true)}>
          Change how the file is read
        </button>
      )}
      {adjusting && (
        <Dialog title="How to read the file" onClose={() => setAdjusting(false)}>
          <ReadOptionsForm
            onApply={(options) => {
              change({ options });
              setAdjusting(false);
            }}
          />
        </Dialog>
      )}
    </>
  );
}

export function TypedSource({ draft, change }: DraftProps): ReactNode {
  const { attributes } = useDataset().latest;
  const { percentages } = draft;
  const valuesOf = (attribute: string | undefined): string[] =>
    attributes
      .find(({ name }) => name === attribute)
      ?.values.flatMap(({ value }) => (value === '(missing)' ? [] : [value])) ?? [];
  const knownCount = valuesOf(draft.attribute).length;
  const edit = (index: number, value: string, typed: string): void =>
    change({ percentages: percentages.with(index, { value, typed }) });
  return (
    <>
      <Select
        label="Attribute"
        none="Choose one"
        options={plainOptions(attributes.map(({ name }) => name))}
        value={draft.attribute}
        onChange={(attribute) =>
          change({ attribute, mappings: [], percentages: valuesOf(attribute).map((value) => ({ value, typed: '' })) })
        }
      />
      {draft.attribute && (
        <>
          <div className="fields compact percentages">
            {percentages.map(({ value, typed }, index) => (
              <Fragment key={index}>
                {index >= knownCount && (
                  <TextField label="Another value" value={value} onChange={(value) => edit(index, value, typed)} />
                )}
                <TextField
                  label={`${value || 'Its share'} (%)`}
                  type="number"
                  min={0}
                  max={100}
                  step="any"
                  value={typed}
                  onChange={(typed) => edit(index, value, typed)}
                />
              </Fragment>
            ))}
          </div>
          <div className="row">
            <span role="status">Together {count(totalOf(draft))}% of 100%.</span>
            <button
              type="button"
              className="link"
              onClick={() => change({ percentages: [...percentages, { value: '', typed: '' }] })}
            >
              Add a value that the data lacks
            </button>
          </div>
        </>
      )}
    </>
  );
}

export function DatasetSource({ draft, change }: DraftProps): ReactNode {
  const { name } = useDataset();
  return (
    <Select
      label="Dataset"
      hint="Its latest version, as it is now."
      none="Choose one"
      options={plainOptions(useDatasetNames().filter((other) => other !== name))}
      value={draft.dataset}
      onChange={(dataset) => change({ dataset, columns: [], mappings: [] })}
    />
  );
}
