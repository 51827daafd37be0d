import { offThreadFor } from '../runtime/off-thread.js';
import type * as drafting from './draft.thread.js';

export const reportThread = offThreadFor<typeof drafting>(new URL('draft.thread.js', import.meta.url));
