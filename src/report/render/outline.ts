// What a report says to a reader, as plain text. The HTML and Markdown renderers only set it, and escape all of it.
import { patternKey, patternText } from '../../coverage/pattern.js';
import { isOpen } from '../../coverage/statuses/types.js';
import type { AttributeDefinition } from '../../ingest/types.js';
import { ruleText } from '../../coverage/statuses/rule-text.js';
import { countOf, formatCount } from '../../coverage/wording.js';
import type { ReportContent, ReportedLevel, SignedReport } from '../content.js';
import { openMupCount } from '../verdict.js';

const MAX_GAPS = 20;
const MAX_ROWS = 100;
const MAX_VALUES = 30;

export type Part =
  | { readonly text: string }
  | { readonly facts: readonly (readonly [name: string, value: string])[] }
  | { readonly chart: readonly ReportedLevel[] }
  | { readonly columns: readonly string[]; readonly rows: readonly (readonly (string | number)[])[] };

export interface Section {
  readonly heading: string;
  readonly parts: readonly Part[];
}

export interface Outline {
  readonly title: string;
  readonly byline: string;
  readonly verdict: string;
  readonly figures: readonly (readonly [name: string, value: string])[];
  readonly sections: readonly Section[];
  readonly disclaimer: string;
}

export const STATUS_WORDS = {
  MATERIAL: 'Material',
  UNREVIEWED: 'Not reviewed',
  IMMATERIAL: 'Waived',
  INFEASIBLE: 'Impossible',
} as const;

const dayOf = (instant: string): string => instant.slice(0, 10);

/** Nothing where there are no rows, and a word on what is left out where there are too many. */
function table(columns: string[], rows: (string | number)[][], total = rows.length): Part[] {
  const shown = rows.slice(0, MAX_ROWS);
  if (shown.length === 0) return [];
  return [
    { columns, rows: shown },
    ...(shown.length < total ? [{ text: `These are the first ${shown.length} of ${formatCount(total)}.` }] : []),
  ];
}

function levelsSection({ run, findings }: ReportContent): Section {
  const meaning = `A gap, or maximal uncovered pattern (MUP), is a group with fewer than ${countOf(run.threshold, 'row')} although each broader group around it has enough. Its level is the number of attributes that define it, so a lower level is a wider gap. It is open until it is waived or ruled out as impossible.`;
  return {
    heading: 'Gaps by level',
    parts: [{ text: meaning }, findings.mupCount > 0 ? { chart: findings.levels } : { text: 'There are none.' }],
  };
}

function openGapsSection({ run, review, findings }: ReportContent): Section {
  const open = findings.mups.filter(({ status }) => isOpen(status));
  const gaps = [
    ...new Map([...findings.materialGaps, ...open].map((gap) => [patternKey(gap.conditions), gap])).values(),
  ];
  const rank = (status: string): number => (status === 'MATERIAL' ? 0 : 1);
  gaps.sort(
    (a, b) => rank(a.status) - rank(b.status) || a.conditions.length - b.conditions.length || a.coverage - b.coverage,
  );
  const rows = gaps.slice(0, MAX_GAPS).map(({ conditions, coverage, status, decision }) => {
    const made = review.decisions.find(({ id }) => id === decision);
    const standing = made ? `${STATUS_WORDS[status]}: ${made.rationale} (${made.author})` : STATUS_WORDS[status];
    return [patternText(conditions), coverage, run.threshold - coverage, standing];
  });
  const order = `Those judged material come first, then the widest, then those with the fewest rows.${gaps.length > MAX_GAPS ? ' The CSV download lists every MUP.' : ''}`;
  return {
    heading: 'The worst open gaps',
    parts: [
      { text: rows.length > 0 ? order : 'No gap is open.' },
      ...table(['Group', 'Rows', 'Short by', 'Status'], rows),
    ],
  };
}

function waivedSection({ review, findings }: ReportContent): Section {
  const waivers = review.decisions
    .filter(({ verdict }) => verdict === 'IMMATERIAL')
    .map(({ conditions, rationale, author, createdAt, coverage, version }) => [
      patternText(conditions),
      rationale,
      `${author}, ${dayOf(createdAt)}, with ${countOf(coverage, 'row')} in version ${version}`,
    ]);
  const rules = review.rules.map((rule, at) => [
    ruleText(rule) + (findings.idleRules.includes(at) ? ' (does not apply to this version)' : ''),
    rule.description ?? '',
    findings.violatingRows[at],
  ]);
  return {
    heading: 'What was waived, and why',
    parts: [
      {
        text:
          waivers.length > 0
            ? 'These groups, and the narrower groups within them, were judged not to matter.'
            : 'No gap was waived.',
      },
      ...table(['Group', 'Why', 'Decided by'], waivers),
      {
        text:
          rules.length > 0
            ? `Version ${review.oracleNumber} of the rules calls these combinations impossible.`
            : 'No combination was ruled out.',
      },
      ...table(['Impossible', 'Why', 'Rows that contradict it'], rules),
    ],
  };
}

function planSection({ plan, review, run }: ReportContent): Section {
  const heading = 'What to collect';
  if (!plan) return { heading, parts: [{ text: 'This report includes no plan.' }] };
  const goal =
    plan.level === null ? `that stands for at least ${plan.minValueCount} combinations` : `up to level ${plan.level}`;
  const [total, bound, least] =
    plan.costs.length > 0
      ? [plan.totalCost, plan.costLowerBound, 'cost less']
      : [plan.totalRows, plan.lowerBound, 'have fewer rows'];
  const sentences = [
    `Adding ${countOf(plan.totalRows, 'row')} would cover every open group ${goal}: ${countOf(plan.targetCount, 'group')} in all, leaving out ${formatCount(plan.waivedCount)} waived and ${formatCount(plan.infeasibleCount)} impossible.`,
    ...(run.thresholdRate === null
      ? []
      : [`That holds at a threshold of ${formatCount(run.threshold)}: at the same rate, more rows will raise it.`]),
    ...(plan.costs.length > 0 ? [`At the costs given, that comes to ${formatCount(total)}.`] : []),
    bound >= total ? `No plan can ${least}.` : `No plan can ${least} than ${formatCount(bound)}.`,
    ...(plan.oracleNumber === review.oracleNumber && plan.decisionNumber === review.decisionNumber
      ? []
      : ['Decisions or rules changed after the plan was made.']),
  ];
  const items = plan.items.map(({ conditions, rows }) => [
    conditions.length > 0 ? patternText(conditions) : 'any valid row',
    rows,
  ]);
  return { heading, parts: [{ text: sentences.join(' ') }, ...table(['Who', 'Rows to add'], items, plan.itemCount)] };
}

function definitionText({ name, column, bins, groups = [] }: AttributeDefinition): string {
  return [
    ...(column && column !== name ? [`From column ${column}.`] : []),
    ...(bins ? [`Cut at ${bins.cuts.join(', ')}.`] : []),
    ...groups.map(({ label, values }) => `${label} counts ${values.join(', ')}.`),
  ].join(' ');
}

function dataSection({ version, run }: ReportContent): Section {
  const rows = version.attributes.flatMap(({ name, values, rowCounts }, at) => {
    const listed = values.slice(0, MAX_VALUES).map((value, code) => `${value} (${formatCount(rowCounts[code])})`);
    const more = values.length > MAX_VALUES ? ` and ${formatCount(values.length - MAX_VALUES)} more` : '';
    return run.attributes.includes(name)
      ? [[name, listed.join(', ') + more, definitionText(version.definitions[at])]]
      : [];
  });
  const others = version.attributes.map(({ name }) => name).filter((name) => !run.attributes.includes(name));
  return {
    heading: 'What was examined',
    parts: [
      ...table(['Attribute', 'Values (rows)', 'Definition'], rows),
      ...(others.length > 0 ? [{ text: `Not examined: ${others.join(', ')}.` }] : []),
      ...version.warnings.map((warning) => ({ text: `Import warning: ${warning}` })),
    ],
  };
}

function proofSection({ content, hash, signature }: SignedReport): Section {
  return {
    heading: 'How to verify it',
    parts: [
      {
        text: 'The signed original is the JSON download. "lacuna verify" checks it offline and, given the data file, computes the gaps again.',
      },
      {
        facts: [
          ['Report hash', hash],
          ['Previous report', content.previousHash ?? 'none'],
          ['Content hash of the data', content.version.contentHash],
          ['Digest of all MUPs', content.findings.mupDigest],
          ['Signing key (Ed25519)', signature.keyId],
          [`Audit event ${content.audit.sequence}`, content.audit.hash],
        ],
      },
    ],
  };
}

export function outlineOf(report: SignedReport): Outline {
  const { content } = report;
  const { version, run, findings } = content;
  const rate = run.thresholdRate === null ? '' : ` (${Number((run.thresholdRate * 100).toPrecision(12))}%)`;
  return {
    title: `Coverage report ${content.number}: ${content.dataset}`,
    byline: `Version ${version.number}. Published by ${content.author} on ${dayOf(content.createdAt)} at ${content.createdAt.slice(11, 16)} UTC.`,
    verdict: content.verdict,
    figures: [
      ['Rows', formatCount(version.rowCount)],
      ['Rows a group needs', formatCount(run.threshold) + rate],
      [
        'Covered up to level',
        findings.maxCoveredLevel < 0 ? 'none' : `${findings.maxCoveredLevel} of ${run.attributes.length}`,
      ],
      ['Open gaps', `${formatCount(openMupCount(findings))} of ${formatCount(findings.mupCount)}`],
      ['Groups with too few rows', `${Number((findings.coverageGap * 100).toPrecision(3))}%`],
    ],
    sections: [
      levelsSection(content),
      openGapsSection(content),
      waivedSection(content),
      planSection(content),
      ...(content.note ? [{ heading: "The author's note", parts: [{ text: content.note }] }] : []),
      dataSection(content),
      proofSection(report),
    ],
    disclaimer:
      'This report is evidence about gaps in a dataset, on the attributes and at the threshold that its authors chose. It makes no claim of fairness or of compliance with any law.',
  };
}
