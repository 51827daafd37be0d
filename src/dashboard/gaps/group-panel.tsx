import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import type { ConditionInput, PatternPartsFragment, RunSettingsFragment } from '../generated/graphql.js';
import { Badge } from '../ui/badge.js';
import { Dialog } from '../ui/dialog.js';
import { Notice } from '../ui/layout.js';
import { useParams } from '../ui/use-params.js';
import { GroupDetails } from './group-details.js';
import { encodePattern, Pattern } from './pattern.js';
import { OUTCOMES, type Outcome } from './wording.js';

type Groups = readonly { pattern: PatternPartsFragment }[];

interface Props {
  run: RunSettingsFragment;
  conditions: ConditionInput[];
  /** The groups on the page behind, to step through. */
  list: Groups;
  /** The groups that still await a decision, on that page or a later one. */
  queue: Groups;
  /** What the list holds. */
  noun?: string;
}

interface Recorded {
  conditions: ConditionInput[];
  outcome: Outcome;
}

const keysOf = (groups: Groups): string[] => groups.map(({ pattern }) => encodePattern(pattern.conditions));

/** One group, beside the table. J and K step through the table, and a decision moves on to the next that needs one. */
export function GroupPanel({ run, conditions, list, queue, noun = 'gap' }: Props): ReactNode {
  const params = useParams();
  const group = encodePattern(conditions);
  const [recorded, setRecorded] = useState<Recorded>();
  // A decision moves a gap within the table or out of it, and the steps must keep their order.
  const [pinned, setPinned] = useState<string[]>([]);
  const groups = [...new Set([...pinned, ...keysOf(list), ...keysOf(queue)])];
  const position = groups.indexOf(group);
  const [previous, next] = position < 0 ? [] : [groups[position - 1], groups[position + 1]];

  function step(to: string | undefined): void {
    if (!to) return;
    setRecorded(undefined);
    params.set({ group: to });
  }

  // An effect, because only the render that shows the decision knows what is left.
  const moveOn = useEffectEvent(() => {
    const waiting = keysOf(queue);
    const onward = position < 0 ? [] : [...groups.slice(position + 1), ...groups.slice(0, position)];
    const to = onward.find((key) => waiting.includes(key));
    if (to) params.set({ group: to });
  });
  useLayoutEffect(() => {
    if (recorded && recorded.outcome !== 'UNDECIDED') moveOn();
  }, [recorded]);

  const body = useRef<HTMLDivElement>(null);
  useEffect(() => {
    body.current?.focus({ preventScroll: true });
    body.current?.closest('dialog')?.scrollTo(0, 0);
  }, [group, recorded]);

  return (
    <Dialog side title={<Pattern of={{ conditions }} />} onClose={() => params.set({ group: undefined })}>
      <div
        ref={body}
        tabIndex={-1}
        className="stack loose"
        onKeyDown={({ key, target, ctrlKey, metaKey, altKey }) => {
          if (ctrlKey || metaKey || altKey || (target as Element).matches('textarea, select')) return;
          if (key === 'j') step(next);
          if (key === 'k') step(previous);
        }}
      >
        {recorded && (
          <Notice tone="good">
            <p className="row">
              <Pattern of={recorded} /> <Badge of={OUTCOMES[recorded.outcome]} />
            </p>
            <small>
              Your decision is recorded.{encodePattern(recorded.conditions) !== group && ` Here is the next ${noun}.`}
              {position >= 0 && queue.length === 0 && ` No ${noun} of this list is left to review.`}
            </small>
          </Notice>
        )}
        <GroupDetails
          key={group}
          run={run}
          conditions={conditions}
          onRecorded={(outcome) => {
            setPinned(groups);
            setRecorded({ conditions, outcome });
          }}
          onLeave={() => setRecorded(undefined)}
        />
        {position >= 0 && (
          <div className="panel-steps">
            <button aria-disabled={!previous} aria-keyshortcuts="k" onClick={() => step(previous)}>
              Previous <kbd aria-hidden>K</kbd>
            </button>
            <button aria-disabled={!next} aria-keyshortcuts="j" onClick={() => step(next)}>
              Next {noun} <kbd aria-hidden>J</kbd>
            </button>
          </div>
        )}
      </div>
    </Dialog>
  );
}
