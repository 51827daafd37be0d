import { useState, type ReactNode } from 'react';
import type { ConditionInput, DomainFragment } from '../generated/graphql.js';
import { Dialog } from '../ui/dialog.js';
import { Form } from '../ui/form.js';
import { useParams } from '../ui/use-params.js';
import { encodePattern, PatternPicker } from './pattern.js';

/** Opens the panel of any group, whether or not it is a gap. */
export function GroupLookup({ attributes }: { attributes: DomainFragment[] }): ReactNode {
  const params = useParams();
  const [conditions, setConditions] = useState<ConditionInput[]>();
  const close = (): void => setConditions(undefined);
  return (
    <>
      <button onClick={() => setConditions([])}>Look up a group</button>
      {conditions && (
        <Dialog title="Look up a group" onClose={close}>
          <Form
            submit="Look up"
            onSubmit={() => {
              close();
              params.set({ group: encodePattern(conditions) });
            }}
          >
            <PatternPicker attributes={attributes} value={conditions} onChange={setConditions} />
          </Form>
        </Dialog>
      )}
    </>
  );
}
