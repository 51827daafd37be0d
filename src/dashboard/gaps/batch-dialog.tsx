import type { ReactNode } from 'react';
import type { GapFragment } from '../generated/graphql.js';
import { Dialog } from '../ui/dialog.js';
import { plural } from '../ui/format.js';
import { Notice } from '../ui/layout.js';
import { Scroller } from '../ui/table.js';
import { DecisionForm } from './decision-form.js';
import { Pattern } from './pattern.js';
import { VERDICTS } from './wording.js';

interface Props {
  gaps: GapFragment[];
  version: number;
  onClose: () => void;
  onRecorded: () => void;
}

export function BatchDialog({ gaps, version, onClose, onRecorded }: Props): ReactNode {
  return (
    <Dialog title={`Decide on ${plural(gaps.length, 'gap')}`} onClose={onClose}>
      {gaps.length === 0 ? (
        <Notice tone="warning">Someone else has just decided on these gaps, so nothing of yours was recorded.</Notice>
      ) : (
        <>
          <Scroller label="Selected gaps">
            <ul className="selected stack tight">
              {gaps.map(({ pattern, ownDecision }, index) => (
                <li key={index}>
                  <Pattern of={pattern} />{' '}
                  {ownDecision && (
                    <small>
                      replaces “{VERDICTS[ownDecision.verdict].label}” by {ownDecision.author}
                    </small>
                  )}
                </li>
              ))}
            </ul>
          </Scroller>
          <DecisionForm groups={gaps} version={version} onRecorded={onRecorded} />
        </>
      )}
    </Dialog>
  );
}
