import { useEffect, useRef, useState, type ReactNode } from 'react';
import { saveFile, transfer } from '../api/files.js';
import { Notice } from './layout.js';

type Action = () => unknown;

const reveal = (element: Element | null): void => void element?.scrollIntoView({ block: 'nearest' });

/** Runs one action at a time, and keeps its failure to show. */
function useAction(action: Action): { start: () => void; busy: boolean; problem: ReactNode } {
  const [busy, setBusy] = useState(false);
  const [message, setMessage] = useState<string>();
  async function perform(): Promise<void> {
    if (busy) return;
    setBusy(true);
    setMessage(undefined);
    try {
      await action();
    } catch (error) {
      setMessage((error as Error).message);
    } finally {
      setBusy(false);
    }
  }
  return {
    start: () => void perform(),
    busy,
    problem: message && (
      <div ref={reveal}>
        <Notice tone="error">{message}</Notice>
      </div>
    ),
  };
}

interface FormProps {
  /** The words on the button. */
  submit: string;
  onSubmit: Action;
  onCancel?: () => void;
  /** Whether what it does cannot be undone. */
  danger?: boolean;
  children?: ReactNode;
}

/**
 * A form that shows what `onSubmit` throws. Ctrl+Enter submits it from any field. Its fields are locked until then,
 * since what was typed meanwhile would be neither sent nor kept.
 */
export function Form({ submit, onSubmit, onCancel, danger, children }: FormProps): ReactNode {
  const { start, busy, problem } = useAction(onSubmit);
  // Locking a field takes the focus from it.
  const focused = useRef<HTMLElement>(null);
  useEffect(() => {
    if (!busy && document.activeElement === document.body) focused.current?.focus({ preventScroll: true });
  }, [busy]);
  return (
    <form
      className="stack"
      aria-busy={busy}
      onSubmit={(event) => {
        event.preventDefault();
        focused.current = document.activeElement as HTMLElement | null;
        start();
      }}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        event.currentTarget.requestSubmit();
      }}
      // The browser cannot point at a bad field inside closed details.
      onInvalid={(event) => (event.target as Element).closest('details')?.setAttribute('open', '')}
    >
      <fieldset className="contents" role="none" disabled={busy}>
        {children}
      </fieldset>
      {problem}
      <div className="row">
        <button className={danger ? 'primary danger' : 'primary'} aria-disabled={busy}>
          {submit}
        </button>
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
      </div>
    </form>
  );
}

export function ActionButton({ onClick, children }: { onClick: Action; children: ReactNode }): ReactNode {
  const { start, busy, problem } = useAction(onClick);
  return (
    <>
      <button type="button" aria-disabled={busy} onClick={start}>
        {children}
      </button>
      {problem}
    </>
  );
}

/** Downloads need the key in a header, so a plain link will not do. */
export function DownloadButton({
  path,
  name,
  children,
}: {
  path: string;
  name: string;
  children: ReactNode;
}): ReactNode {
  return <ActionButton onClick={async () => saveFile(await transfer(path), name)}>{children}</ActionButton>;
}
