// What the flags under "Looking closer" add to a run's findings.
import { badInput } from '../../coverage/errors.js';
import type { ThresholdPoint } from '../../coverage/findings/threshold-sweep.js';
import { GAP_KINDS } from '../../coverage/findings/types.js';
import { thresholdBrief, thresholdText } from '../../coverage/thresholds.js';
import { countOf, formatExpected, formatShare, pluralOf, type Unit, unitsOf } from '../../coverage/wording.js';
import { unitOf } from '../../report/content.js';
import type { Findings, Representation, Share, SuggestedRule } from '../findings.js';
import type { DetailFlags } from '../flags/findings-flags.js';
import { note } from '../output/print.js';
import { saveFile } from '../output/save.js';
import { table } from '../output/table.js';
import { headingFor, wordFor } from '../output/text.js';
import { wrap } from '../output/wrap.js';
import { textOf } from './patterns.js';

/** Plain JSON. What was not asked for is left out. */
export interface Details {
  readonly representation?: Representation;
  readonly shares?: readonly Share[];
  readonly suggestedRules?: readonly SuggestedRule[];
  readonly gapsAtThresholds?: readonly ThresholdPoint[];
}

export const asksForDetails = ({
  suggestRules,
  saveRules,
  compareThresholds,
  shortfalls,
  sharesBy,
}: DetailFlags): boolean => (suggestRules ?? saveRules ?? compareThresholds ?? shortfalls ?? sharesBy) !== undefined;

async function saveRules(findings: Findings, suggested: readonly SuggestedRule[], file: string): Promise<void> {
  const present = (await findings.rules()).map(({ description, clauses }) => ({ description, clauses }));
  const rules = [...present, ...suggested.map(({ reason, clauses }) => ({ description: reason, clauses }))];
  await saveFile(file, `${JSON.stringify(rules, null, 2)}\n`);
  const use = 'runId' in findings.summary ? '"lacuna rules set"' : '--rules';
  note(
    `Saved ${countOf(suggested.length, 'suggested rule')} in ${file}${present.length > 0 ? `, after the ${present.length} in use` : ''}. Delete any that is wrong, and give the file to ${use}.`,
  );
}

export async function detailsOf(findings: Findings, flags: DetailFlags): Promise<Details> {
  const { sharesBy, compareThresholds: thresholds } = flags;
  const representation = (await findings.representation()) ?? undefined;
  if (!representation && (sharesBy ?? flags.shortfalls)) {
    throw badInput(
      `--${sharesBy ? 'shares-by' : 'shortfalls'} needs a population. Give a file --population, or a dataset "lacuna population set".`,
    );
  }
  const suggestedRules =
    flags.suggestRules || flags.saveRules !== undefined ? await findings.suggestedRules() : undefined;
  if (suggestedRules && flags.saveRules !== undefined) await saveRules(findings, suggestedRules, flags.saveRules);
  return {
    representation,
    shares: sharesBy && (await findings.shares(sharesBy)),
    suggestedRules,
    gapsAtThresholds: thresholds && (await findings.gapsAtThresholds(thresholds.length > 0 ? thresholds : undefined)),
  };
}

function shareTable(shares: readonly Share[], unit: Unit): string[] {
  return table(
    [headingFor(pluralOf(unit)), 'Expected', 'Ratio (95%)', 'Shortfall', 'Group'],
    shares.map(({ pattern, coverage, expected, ratio, underRepresented, status }) => [
      coverage,
      { figure: formatExpected(expected) },
      `${ratio.mean.toFixed(2)} (${ratio.low.toFixed(2)}-${ratio.high.toFixed(2)})`,
      underRepresented ? wordFor(status) : '',
      textOf(pattern),
    ]),
  );
}

function shortfallLines({ floor, shortfalls, shortfallLevel }: Representation, unit: Unit): string[] {
  const short = `clearly under ${formatShare(floor)} of the ${pluralOf(unit)} that the population would give`;
  if (shortfalls.length === 0) return wrap(`No group up to level ${shortfallLevel} has ${short}.`);
  return [
    ...wrap(`The broadest groups, up to level ${shortfallLevel}, with ${short}:`),
    ...shareTable(shortfalls, unit),
  ];
}

function ruleLines(rules: readonly SuggestedRule[], unit: Unit): string[] {
  if (rules.length === 0) return ['No open gap looks impossible, so no rule is suggested.'];
  return [
    'These combinations are probably impossible. No rule is applied until you add it:',
    ...rules.flatMap(({ text, reason, mupCount, violatingRows }, at) => [
      ...wrap(text, `${String(at + 1).padStart(2)}. `),
      ...wrap(
        `${reason} It settles ${countOf(mupCount, 'gap')}, with ${unitsOf(violatingRows, unit)} against it.`,
        '    ',
      ),
    ]),
  ];
}

function thresholdLines(points: readonly ThresholdPoint[], threshold: number, unit: Unit): string[] {
  const rows = points.map((point) => [
    thresholdBrief(point.threshold, unit),
    point.mupCount ?? 'too many',
    point.openCount ?? '',
    ...GAP_KINDS.map((wanted) => point.kinds.find(({ kind }) => kind === wanted)?.mupCount ?? ''),
  ]);
  return [
    ...wrap(thresholdText(threshold, unit)),
    ...table(['Threshold', 'Gaps', 'Open', ...GAP_KINDS.map(headingFor)], rows),
  ];
}

/** Each after an empty line. */
export function detailLines(
  { summary }: Findings,
  { representation, shares, suggestedRules, gapsAtThresholds }: Details,
): string[] {
  const unit = unitOf(summary);
  return [
    representation && shortfallLines(representation, unit),
    shares && shareTable(shares, unit),
    suggestedRules && ruleLines(suggestedRules, unit),
    gapsAtThresholds && thresholdLines(gapsAtThresholds, summary.threshold, unit),
  ].flatMap((lines) => (lines ? ['', ...lines] : []));
}
