import { useEffect, useState } from 'react';
import { upload } from '../api/files.js';
import type { Preview, ReadOptions } from './types.js';

interface Reading {
  /** The latest that succeeded for this file. It stays while the file is read again, so that choices are not lost. */
  preview?: Preview;
  error?: Error;
  /** The share that has been sent, until the answer comes. */
  sent?: number;
}

export function usePreview(file: File | readonly File[], options: ReadOptions): Reading {
  const [reading, setReading] = useState<Reading & { options?: ReadOptions }>({});
  useEffect(() => {
    const leaving = new AbortController();
    const report = (news: Reading): void => {
      if (!leaving.signal.aborted) setReading(({ preview }) => ({ options, preview, ...news }));
    };
    upload<Preview>('/previews', file, options, {
      signal: leaving.signal,
      onProgress: (sent) => report({ sent }),
    }).then(
      (preview) => report({ preview }),
      (error: Error) => report({ error }),
    );
    return () => leaving.abort();
  }, [file, options]);
  return reading.options === options ? reading : { preview: reading.preview, sent: 0 };
}
