import { ANY, levelOf } from '../../coverage/pattern.js';
import type { Scope } from '../db/scope.js';
import { counted, isMup } from './findings.js';
import { findRun, hasSucceeded } from './lookups.js';
import type { RunPattern } from './mups.js';
import { viewOf } from './view.js';

/** The run's id, and then the position and code of each condition. */
export function mupIdOf({ view, pattern }: Pick<RunPattern, 'view' | 'pattern'>): string {
  return `${view.id}:${pattern.flatMap((code, at) => (code === ANY ? [] : `${at}-${code}`)).join('.')}`;
}

/** Null unless the id is one that a MUP has. */
export async function findMup(scope: Scope, id: string): Promise<RunPattern | null> {
  const [, runId, conditions] = /^([\w-]+):([\d.-]*)$/.exec(id) ?? [];
  const run = runId === undefined ? null : await findRun(scope, runId);
  if (!run || !hasSucceeded(run)) return null;
  const view = await viewOf(scope, run);
  const codes = new Map(conditions.split('.').map((pair) => pair.split('-').map(Number) as [number, number]));
  const pattern = view.attributes.map(({ values }, at) => {
    const code = codes.get(at) ?? ANY;
    return code < values.length ? code : ANY;
  });
  if (mupIdOf({ view, pattern }) !== id || levelOf(pattern) > (view.maxLevel ?? Infinity)) return null;
  const found = await counted(scope, view, pattern);
  return (await isMup(scope, found)) ? found : null;
}
