import { useId, useLayoutEffect, useRef, type ReactNode } from 'react';

interface Props {
  title: ReactNode;
  onClose: () => void;
  /** A panel at the side, in place of a box in the middle. */
  side?: boolean;
  children: ReactNode;
}

/** A modal that is open while it is rendered. The browser traps the focus, and gives it back on closing. */
export function Dialog({ title, onClose, side, children }: Props): ReactNode {
  const id = useId();
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={ref} className={side ? 'side' : undefined} aria-labelledby={id} onClose={onClose}>
      <div className="stack">
        <div className="dialog-heading">
          <h2 id={id}>{title}</h2>
          <button type="button" onClick={onClose}>
            Close
          </button>
        </div>
        {children}
      </div>
    </dialog>
  );
}
