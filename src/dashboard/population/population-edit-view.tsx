import { useState, type ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { explainConflict } from '../api/errors.js';
import { upload } from '../api/files.js';
import { useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { PopulationFactsFragment } from '../generated/graphql.js';
import { inControlWords } from '../import/control-words.js';
import { useCan } from '../shell/viewer.js';
import { optionsOf, Radios, TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Card, More, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { MatchEditor, type DraftProps } from './match-editor.js';
import { describeTable, usePopulation, type SavedTable } from './source-card.js';
import { lackOf, newDraft, requestOf, type TableDraft } from './table-draft.js';
import { DatasetSource, FileSource, TypedSource } from './table-sources.js';

const SetPopulation = graphql(`
  mutation SetPopulation($input: PopulationSetInput!) {
    populationSet(input: $input) {
      population {
        id
      }
    }
  }
`);

const ORIGINS = {
  file: { label: 'A file', hint: 'Counts, survey weights or percentages, such as a census table.' },
  typed: { label: 'Typed percentages', hint: 'For one attribute. Add a table for each.' },
  dataset: { label: 'Another dataset', hint: 'Such as production traffic, set against training data.' },
};

const USUAL_FLOOR = 0.8;
const CONFLICT = 'Someone else changed the population just now, so nothing was saved. Reload the page to see theirs.';

export function PopulationEditView(): ReactNode {
  const result = usePopulation();
  const title = 'The population';
  if (!useCan('EXPERT')) return <Page title={title} lead="Changing it needs an expert’s key. Ask an admin for one." />;
  return (
    <Page title={title} lead="Who should this data stand for? You will see what matches before anything is saved.">
      <Loaded result={result}>{({ dataset }) => <PopulationForm initial={dataset?.population ?? undefined} />}</Loaded>
    </Page>
  );
}

const keptDraft = ({ mappings, sampleSize }: SavedTable, keep: number): TableDraft =>
  newDraft('kept', { keep, mappings, sampleSize: String(sampleSize ?? '') });

function PopulationForm({ initial }: { initial?: PopulationFactsFragment }): ReactNode {
  const { name, path } = useDataset();
  const set = useMutate(SetPopulation, { leaving: true });
  // Kept tables are named by their place in this one, so it must not change under the form.
  const [before] = useState(initial);
  const [drafts, setDrafts] = useState(() => before?.tables.map(keptDraft) ?? [newDraft('file')]);
  const [typedSource, setSource] = useState<string>();
  const [floor, setFloor] = useState(String(before?.floor ?? USUAL_FLOOR));
  const kept = drafts.some(({ origin }) => origin === 'kept') ? before?.source : undefined;
  const source =
    typedSource ?? [kept, ...drafts.map(({ file, dataset }) => file?.name ?? dataset)].filter(Boolean).join('; ');

  async function submit(): Promise<void> {
    for (const [index, draft] of drafts.entries()) {
      if (lackOf(draft)) throw new Error(`Table ${index + 1}: ${lackOf(draft)}`);
    }
    const { tables, files } = requestOf(drafts);
    const input = { source, tables, floor: Number(floor), supersedes: before?.number ?? 0 };
    const saving =
      files.length > 0
        ? upload(`/datasets/${encodeURIComponent(name)}/populations`, files, input)
        : set({ input: { ...input, dataset: name } });
    await saving
      .catch(explainConflict(CONFLICT))
      .catch(({ message }: Error) => Promise.reject(new Error(inControlWords(message))));
    navigate(path('/population'));
  }

  return (
    <>
      {drafts.map((draft, index) => (
        <Card
          key={index}
          title={`Table ${index + 1}`}
          lead={draft.keep !== undefined && before?.tables.slice(draft.keep, draft.keep + 1).map(describeTable)}
          actions={
            (drafts.length > 1 || draft.origin === 'kept') && (
              <button onClick={() => setDrafts(drafts.length > 1 ? drafts.toSpliced(index, 1) : [newDraft('file')])}>
                Remove this table
              </button>
            )
          }
        >
          <TableEditor
            draft={draft}
            change={(changes) => setDrafts(drafts.with(index, { ...draft, ...changes }))}
            replace={(other) => setDrafts(drafts.with(index, other))}
          />
        </Card>
      ))}
      <div className="row">
        <button onClick={() => setDrafts([...drafts, newDraft('typed')])}>Add another table</button>
        <small>A group is compared by the first table that has all of its attributes.</small>
      </div>
      <Card>
        <Form submit="Save the population" onSubmit={submit}>
          <TextField
            label="Source"
            hint="Where the figures come from, such as the survey and its years. Shown in reports."
            required
            value={source}
            onChange={setSource}
          />
          <TextField
            label="Floor"
            hint="A group is under-represented when it clearly has less than this part of its share. 0.8 is the four-fifths rule."
            type="number"
            required
            min={0.01}
            max={1}
            step="any"
            value={floor}
            onChange={setFloor}
          />
        </Form>
      </Card>
    </>
  );
}

function TableEditor({ replace, ...props }: DraftProps & { replace: (draft: TableDraft) => void }): ReactNode {
  const { draft, change } = props;
  return (
    <>
      {draft.origin !== 'kept' && (
        <Radios
          label="It comes from"
          options={optionsOf(ORIGINS)}
          value={draft.origin}
          onChange={(origin) => replace(newDraft(origin))}
        />
      )}
      {draft.origin === 'file' && <FileSource {...props} />}
      {draft.origin === 'typed' && <TypedSource {...props} />}
      {draft.origin === 'dataset' && <DatasetSource {...props} />}
      {!lackOf(draft) && (
        <>
          <MatchEditor key={draft.id} {...props} />
          <More title="The figures come from a sample" open={draft.origin === 'kept' && draft.sampleSize !== ''}>
            <TextField
              label="Size of the sample"
              hint={`A small sample makes it harder to call a group under-represented. Left empty, ${draft.origin === 'dataset' ? 'it is the size of that dataset' : 'the figures are taken as exact'}.`}
              type="number"
              min={1}
              value={draft.sampleSize}
              onChange={(sampleSize) => change({ sampleSize })}
            />
          </More>
        </>
      )}
    </>
  );
}
