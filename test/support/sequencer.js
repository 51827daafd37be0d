import Sequencer from '@jest/test-sequencer';

const LONGEST_FIRST = ['test/dashboard/', 'test/server/worker/', 'test/server/', 'test/cli/'];

function rankOf({ path }) {
  const rank = LONGEST_FIRST.findIndex((folder) => path.replaceAll('\\', '/').includes(folder));
  return rank === -1 ? LONGEST_FIRST.length : rank;
}

/** In a fresh clone jest knows no times, and would leave a long file to run alone at the end. */
export default class extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
