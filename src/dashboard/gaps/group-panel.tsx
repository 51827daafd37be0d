import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { ConditionInput, GapFragment, RunSettingsFragment } from '../generated/graphql.js';
import { Dialog } from '../ui/dialog.js';
import { Notice } from '../ui/layout.js';
import { useParams } from '../ui/use-params.js';
import { GroupDetails } from './group-details.js';
import { encodePattern, Pattern } from './pattern.js';

interface Props {
  run: RunSettingsFragment;
  conditions: ConditionInput[];
  /** The gaps on the page behind, to step through. */
  list: GapFragment[];
}

/** One group, beside the table. J and K step through the table's gaps. */
export function GroupPanel({ run, conditions, list }: Props): ReactNode {
  const params = useParams();
  const group = encodePattern(conditions);
  const [recordedOn, setRecordedOn] = useState<string>();
  // A decision can take a gap out of a filtered table, and the gap after it must still be next.
  const [pinned, setPinned] = useState<string[]>();
  const groups = pinned ?? list.map((gap) => encodePattern(gap.pattern.conditions));
  const position = groups.indexOf(group);
  const [previous, next] = position < 0 ? [] : [groups[position - 1], groups[position + 1]];
  const go = (to: string | undefined): void => void (to && params.set({ group: to }));

  const body = useRef<HTMLDivElement>(null);
  useEffect(() => body.current?.focus({ preventScroll: true }), [group]);

  return (
    <Dialog side title={<Pattern of={{ conditions }} />} onClose={() => params.set({ group: undefined })}>
      <div
        ref={body}
        tabIndex={-1}
        className="stack loose"
        onKeyDown={({ key, target, ctrlKey, metaKey, altKey }) => {
          if (ctrlKey || metaKey || altKey || target instanceof HTMLTextAreaElement) return;
          if (key === 'j') go(next);
          if (key === 'k') go(previous);
        }}
      >
        <GroupDetails
          key={group}
          run={run}
          conditions={conditions}
          confirmation={recordedOn === group && <Notice tone="good">Your decision is recorded.</Notice>}
          onRecorded={() => {
            setPinned(groups);
            setRecordedOn(group);
            body.current?.focus({ preventScroll: true });
          }}
        />
        {position >= 0 && (
          <div className="panel-steps">
            <button aria-disabled={!previous} aria-keyshortcuts="k" onClick={() => go(previous)}>
              Previous gap <kbd aria-hidden>K</kbd>
            </button>
            <button aria-disabled={!next} aria-keyshortcuts="j" onClick={() => go(next)}>
              Next gap <kbd aria-hidden>J</kbd>
            </button>
          </div>
        )}
      </div>
    </Dialog>
  );
}
