import { countOf, type Unit, unitsOf } from '../coverage/wording.js';
import type { Findings, ReportedSettings } from './content.js';

export function openMupCount({ levels }: Findings): number {
  return levels.reduce((sum, { statuses }) => sum + statuses.UNREVIEWED + statuses.MATERIAL, 0);
}

/**
 * The coverage label in plain words. It says what was not looked at, so that it is never a wider all-clear.
 * Verifying compares these words, so they belong to the report format.
 */
export function verdictOf(
  { threshold, maxLevel, attributes }: ReportedSettings,
  findings: Findings,
  unit?: Unit,
): string {
  const { maxCoveredLevel: covered, levels } = findings;
  const rows = unitsOf(threshold, unit);
  const searched = Math.min(maxLevel ?? Infinity, attributes.length);
  if (covered < 0) return `The whole dataset has fewer than ${rows}, so no group in it has enough.`;

  const excused = levels.some(({ level }) => level <= covered)
    ? ', apart from those that were waived or ruled out'
    : '';
  const groups = covered === 1 ? 'one attribute' : `up to ${covered} attributes`;
  const assurance = covered === 0 ? '' : `Every group defined by ${groups} has at least ${rows}${excused}. `;
  const unsearched =
    searched < attributes.length
      ? ` Groups defined by more than ${countOf(searched, 'attribute')} were not examined.`
      : '';
  if (covered === searched) return `${assurance}No open gap was found.${unsearched}`;

  const open = openMupCount(findings);
  const gaps =
    open > 0
      ? `${countOf(open, 'gap')} ${open === 1 ? 'is' : 'are'} open in all.`
      : 'They were judged material under a waived gap.';
  const narrower =
    covered === 0 ? `a single attribute have fewer than ${rows}` : `${covered + 1} attributes have fewer`;
  return `${assurance}Some groups defined by ${narrower}. ${gaps}${unsearched}`;
}
