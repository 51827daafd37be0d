import { useState, type ReactNode } from 'react';
import { plural } from '../ui/format.js';
import { droppedFiles } from './dropped-files.js';

const FORMATS = 'CSV, Excel, SPSS, Stata, SAS transport, Parquet, JSON and more';

interface Props {
  files: readonly File[];
  onFiles: (files: File[]) => void;
  /** Whether a table may come as several files, or as a folder of them. */
  multiple?: boolean;
}

export function FilesDropZone({ files, onFiles, multiple }: Props): ReactNode {
  const [over, setOver] = useState(false);
  const take = (chosen: File[]): void => {
    if (chosen.length > 0) onFiles(multiple ? chosen : chosen.slice(0, 1));
  };
  const [first] = files;
  return (
    <label
      className={['drop-zone', first && 'filled', over && 'over'].filter(Boolean).join(' ')}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        void droppedFiles(event.dataTransfer).then(take);
      }}
    >
      <input
        type="file"
        multiple={multiple}
        className="visually-hidden"
        onChange={({ target }) => {
          take([...(target.files ?? [])]);
          // So that the same file can be chosen again once it has been corrected.
          target.value = '';
        }}
      />
      <strong>
        {first ? first.name : 'Drop a file here, or choose one'}
        {files.length > 1 && ` and ${plural(files.length - 1, 'more file')}`}
      </strong>
      <small>
        {first
          ? 'Drop or choose another file'
          : `${FORMATS}.${multiple ? ' Several files, or a folder, make one table.' : ''}`}
      </small>
    </label>
  );
}

export function DropZone({ file, onFile }: { file: File | undefined; onFile: (file: File) => void }): ReactNode {
  return <FilesDropZone files={file ? [file] : []} onFiles={([chosen]) => chosen && onFile(chosen)} />;
}
