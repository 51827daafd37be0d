import { useEffect, useState, type ReactNode } from 'react';
import { transfer } from '../api/files.js';
import { Notice } from '../ui/layout.js';
import { Loading } from '../ui/loaded.js';

/** The server's own printable page, shown in a frame in which nothing can run. */
export function ReportPage({ id }: { id: string }): ReactNode {
  const [{ html, url, error }, setPage] = useState<{ html?: string; url?: string; error?: Error }>({});
  useEffect(() => {
    const leaving = new AbortController();
    async function load(): Promise<void> {
      const html = await (await transfer(`/reports/${id}.html`, { signal: leaving.signal })).text();
      // The URL is never revoked, so that a tab that was opened on it can still be reloaded.
      setPage({ html, url: URL.createObjectURL(new Blob([html], { type: 'text/html;charset=utf-8' })) });
    }
    load().catch((error: Error) => setPage({ error }));
    return () => leaving.abort();
  }, [id]);
  if (error) return <Notice tone="error">{error.message}</Notice>;
  if (!html) return <Loading />;
  return (
    <>
      <a className="button primary" href={url} target="_blank" rel="noopener">
        Open in a new tab to read or print
      </a>
      <iframe className="report-page" title="The report" sandbox="" srcDoc={html} />
    </>
  );
}
