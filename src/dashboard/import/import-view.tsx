import { useState, type ReactNode } from 'react';
import { useDataset } from '../datasets/dataset-context.js';
import { FileAccount } from '../datasets/file-account.js';
import { useCan } from '../shell/viewer.js';
import { plural } from '../ui/format.js';
import { Card, More, Notice, Page } from '../ui/layout.js';
import { DropZone } from './drop-zone.js';
import { ImportForm } from './import-form.js';
import { ReadOptionsForm } from './read-options-form.js';
import type { ReadOptions } from './types.js';
import { usePreview } from './use-preview.js';

export function NewDatasetView(): ReactNode {
  return <ImportView title="Import a file" />;
}

export function NewVersionView(): ReactNode {
  return <ImportView title="Import a new version" dataset={useDataset().name} />;
}

function ImportView({ title, dataset }: { title: string; dataset?: string }): ReactNode {
  const [{ file, serial }, setChosen] = useState<{ file?: File; serial: number }>({ serial: 0 });
  if (!useCan('EDITOR')) return <Page title={title} lead="Importing needs an editor’s key. Ask an admin for one." />;
  return (
    <Page title={title} lead="Lacuna keeps only counts of the columns that you choose, never the file or its rows.">
      <DropZone file={file} onFile={(file) => setChosen({ file, serial: serial + 1 })} />
      {file && <ChosenFile key={serial} file={file} dataset={dataset} />}
    </Page>
  );
}

function ChosenFile({ file, dataset }: { file: File; dataset?: string }): ReactNode {
  const [options, setOptions] = useState<ReadOptions>({});
  const { preview, error, sent } = usePreview(file, options);
  const ready = preview && !error && sent === undefined;
  return (
    <>
      <Card
        title={
          ready
            ? `${plural(preview.rowCount, 'row')} and ${plural(preview.columns.length, 'column')}`
            : error
              ? 'The file could not be read'
              : 'Reading the file…'
        }
      >
        {sent !== undefined && <progress aria-label="Reading the file" value={sent < 1 ? sent : undefined} />}
        {error && <Notice tone="error">{error.message}</Notice>}
        {ready && <FileAccount of={preview} />}
        <More title="Change how the file is read" open={Boolean(error)}>
          <ReadOptionsForm sheets={preview?.form.sheets} onApply={setOptions} />
        </More>
      </Card>
      {preview && (
        <div hidden={!ready}>
          <ImportForm file={file} preview={preview} readOptions={options} dataset={dataset} />
        </div>
      )}
    </>
  );
}
