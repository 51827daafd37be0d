import type { SignedReport } from '../content.js';
import { BUNDLED } from './layout.js';

/** For someone who has only the zip. It quotes no name, so no user's text reaches a command that they may paste. */
export function guideOf({ content, hash, signature }: SignedReport): string {
  const { number, version, population } = content;
  const data = version.files.length > 1 ? `${'--data FILE '.repeat(2)}...` : '--data FILE';
  return `Coverage report ${number}, made by Lacuna

WHAT IS HERE

  ${BUNDLED.html}      Start here. It opens in any browser, and prints.
  ${BUNDLED.markdown}        The same, for a dataset card.
  ${BUNDLED.csv}         Every gap, with its status at publication.
  ${BUNDLED.json}      The signed original. Reformatting it counts as a change.
  ${BUNDLED.publicKey}   The key that checks the signatures.
  ${BUNDLED.checkpoint}  A signed mark in the server's audit trail. Keep it.
  ${BUNDLED.manifest}    The signed SHA-256 of each of the other files.

HOW TO VERIFY IT

You need the program "lacuna", version 0.2.0 or later, and no server. ZIP stands
for the zip file as you received it. Each command exits with 0 if all is well.

1. Check that nothing was altered.

     lacuna verify ZIP

   It should print this hash:
   ${hash}

2. Check who signed it. Anyone can make a key, so the one in this zip proves
   nothing by itself. Ask the publisher for theirs by another route, and run:

     lacuna verify ZIP --public-key THEIRS.pem

   The report was signed by key ${signature.keyId}.

3. Check that the findings follow from the data. Ask for the original ${version.files.length > 1 ? `${version.files.length} files` : 'file'}${population ? ",\n   and for the population's" : ''}, and run:

     lacuna verify ZIP ${data}${population?.tables.some(({ origin }) => origin !== 'TEXT') ? ' --population FILE' : ''}

4. Later, with access to the server's database, check that its history was not
   rewritten after you received this:

     lacuna audit verify --report ZIP

None of this shows that the data is true, or that the attributes, the threshold
and the decisions were wisely chosen.
`;
}
