import { useMemo, useState, type ReactNode } from 'react';
import { useDataset } from '../datasets/dataset-context.js';
import { FileAccount } from '../datasets/file-account.js';
import { useCan } from '../shell/viewer.js';
import { plural } from '../ui/format.js';
import { Card, More, Notice, Page } from '../ui/layout.js';
import { inControlWords, ONE_ROW_A_LINE } from './control-words.js';
import { FilesDropZone } from './drop-zone.js';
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
  const [{ files, serial }, setChosen] = useState({ files: [] as File[], serial: 0 });
  if (!useCan('EDITOR')) return <Page title={title} lead="Importing needs an editor’s key. Ask an admin for one." />;
  return (
    <Page title={title} lead="Lacuna keeps only counts of the columns that you choose, never the file or its rows.">
      <FilesDropZone multiple files={files} onFiles={(files) => setChosen({ files, serial: serial + 1 })} />
      {files.length > 0 && <ChosenFiles key={serial} files={files} dataset={dataset} />}
    </Page>
  );
}

function ChosenFiles({ files, dataset }: { files: readonly File[]; dataset?: string }): ReactNode {
  const [typed, setTyped] = useState<ReadOptions>({});
  /** The column that the preview took for counts. Empty once the user has said that it is none. */
  const [counts, setCounts] = useState<string>();
  const options = useMemo(() => ({ ...typed, countColumn: typed.countColumn ?? counts }), [typed, counts]);
  const { preview, error, sent } = usePreview(files, options);
  if (counts === undefined && preview?.suggestion.countColumn) setCounts(preview.suggestion.countColumn);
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
        {error && <Notice tone="error">{inControlWords(error.message)}</Notice>}
        {counts && typed.countColumn === undefined && (
          <Notice>
            <p>
              <strong>{counts}</strong> seems to say how many rows each line stands for, so it is read as counts.
            </p>
            <div className="row">
              <button type="button" onClick={() => setCounts('')}>
                No: {ONE_ROW_A_LINE.toLowerCase()}
              </button>
            </div>
          </Notice>
        )}
        {/* The form makes its own offer to count people. */}
        {ready && (
          <FileAccount
            of={{ ...preview, warnings: preview.warnings.filter((text) => !text.includes('"entityColumn"')) }}
          />
        )}
        <More title="Change how the file is read" open={Boolean(error)}>
          <ReadOptionsForm sheets={preview?.form.sheets} onApply={setTyped} />
        </More>
      </Card>
      {preview && (
        <div hidden={!ready}>
          <ImportForm files={files} preview={preview} readOptions={options} dataset={dataset} />
        </div>
      )}
    </>
  );
}
