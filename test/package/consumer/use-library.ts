import { countRows, findMups, planRows, type Plan } from 'lacuna';

const rows = [{ site: 'north' }, { site: 'north' }, { site: 'north' }, { site: 'south' }];
const analysis = await findMups(await countRows(rows, { attributes: [{ name: 'site' }] }), { threshold: 3 });
const plan: Plan = await planRows(analysis, { level: 1 });
console.log(JSON.stringify({ gaps: [...analysis.mups()].map((mup) => mup.pattern), rows: plan.totalRows }));

// @ts-expect-error A number of rows is no string, unless the types have decayed to `any`.
export const mistake: string = plan.totalRows;
