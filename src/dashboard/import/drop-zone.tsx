import { useState, type ReactNode } from 'react';

export function DropZone({ file, onFile }: { file: File | undefined; onFile: (file: File) => void }): ReactNode {
  const [over, setOver] = useState(false);
  const take = (files: FileList | null): void => files?.[0] && onFile(files[0]);
  return (
    <label
      className={['drop-zone', file && 'filled', over && 'over'].filter(Boolean).join(' ')}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        take(event.dataTransfer.files);
      }}
    >
      <input
        type="file"
        className="visually-hidden"
        onChange={({ target }) => {
          take(target.files);
          // So that the same file can be chosen again once it has been corrected.
          target.value = '';
        }}
      />
      <strong>{file ? file.name : 'Drop a file here, or choose one'}</strong>
      <small>
        {file
          ? 'Drop or choose another file'
          : 'CSV, TSV, Excel, Parquet, JSON or JSON Lines, with one row for each person or thing'}
      </small>
    </label>
  );
}
