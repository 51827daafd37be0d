import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { transfer } from '../api/files.js';
import { Notice } from '../ui/layout.js';
import { Loading } from '../ui/loaded.js';

/** A page that the server made, in a frame in which nothing can run. */
export function FramedPage({ html, title }: { html: string; title: string }): ReactNode {
  // The URL is never revoked, so that a tab that was opened on it can still be reloaded.
  const url = useMemo(() => URL.createObjectURL(new Blob([html], { type: 'text/html;charset=utf-8' })), [html]);
  return (
    <>
      <a className="button" href={url} target="_blank" rel="noopener">
        Open in a new tab to read or print
      </a>
      <iframe className="report-page" title={title} sandbox="" srcDoc={html} />
    </>
  );
}

export function ReportPage({ id }: { id: string }): ReactNode {
  const [{ html, error }, setPage] = useState<{ html?: string; error?: Error }>({});
  useEffect(() => {
    const leaving = new AbortController();
    transfer(`/reports/${id}.html`, { signal: leaving.signal })
      .then(async (page) => setPage({ html: await page.text() }))
      .catch((error: Error) => leaving.signal.aborted || setPage({ error }));
    return () => leaving.abort();
  }, [id]);
  if (error) return <Notice tone="error">{error.message}</Notice>;
  return html ? <FramedPage html={html} title="The report" /> : <Loading />;
}
