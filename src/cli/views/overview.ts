// What stands above a list of gaps: what was searched, and the findings in sentences.
import { expectedNotes } from '../../coverage/findings/kind-wording.js';
import { thresholdBrief } from '../../coverage/thresholds.js';
import { countOf, formatCount, unitsOf } from '../../coverage/wording.js';
import { unitOf } from '../../report/content.js';
import type { Findings, Overview } from '../findings.js';
import { wrap } from '../output/wrap.js';

export function settingsLines({ title, summary, lines }: Findings): string[] {
  const { rowCount, attributes, threshold, thresholdRate, maxLevel, exploratory } = summary;
  const settings = [
    unitsOf(rowCount, unitOf(summary)),
    `threshold ${formatCount(threshold)}${thresholdRate === null ? '' : ` (a rate of ${thresholdRate})`}`,
    ...(maxLevel === null ? [] : [`searched up to level ${maxLevel}`]),
  ];
  const filtered = lines.skipped.find(({ reason }) => reason === 'where');
  return [
    `${title}: ${settings.join(', ')}`,
    ...wrap(attributes.join(', '), 'Attributes: '),
    ...(filtered ? [`Left out by --where: ${countOf(filtered.count, 'line')} of the file`] : []),
    ...(exploratory ? ["This run is an exploration: it does not use the dataset's standard."] : []),
  ];
}

export function overviewLines(findings: Findings, { headline, highlights, dependencies }: Overview): string[] {
  const { summary } = findings;
  const isSaid = highlights.some(({ topic }) => topic === 'DEPENDENCE');
  return [
    ...settingsLines(findings),
    `Enough is ${thresholdBrief(summary.threshold, unitOf(summary))} on a group's rate.`,
    '',
    ...wrap(headline),
    ...highlights.flatMap(({ text }, at) => wrap(text, `${String(at + 1).padStart(2)}. `)),
    ...expectedNotes(highlights).flatMap((text) => wrap(text)),
    ...(isSaid ? [] : dependencies.slice(0, 1).flatMap(({ text }) => wrap(text, 'Also: '))),
  ];
}

/** Such as "By kind: 19 rare, 151 unexpected (140 open), 10,590 thin." */
export function kindsLine({ kinds }: Overview): string {
  const counts = kinds.map(
    ({ kind, mupCount, openCount }) =>
      `${formatCount(mupCount)} ${kind.toLowerCase()}${openCount < mupCount ? ` (${formatCount(openCount)} open)` : ''}`,
  );
  return `By kind: ${counts.join(', ')}.`;
}
