import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useDataset } from '../datasets/dataset-context.js';
import { STATUSES } from '../gaps/wording.js';
import type { MupStatus, RunSettingsFragment, RunStandingFragment } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { optionsOf } from '../ui/fields.js';
import { count, percent, plural } from '../ui/format.js';
import { ButtonLink, Card, Figures, NextStep } from '../ui/layout.js';
import { deepestLevel } from './run-settings.js';

interface Props {
  run: RunSettingsFragment;
  standing: RunStandingFragment;
}

const countOf = ({ statuses }: RunStandingFragment, wanted: MupStatus): number =>
  statuses.find(({ status }) => status === wanted)?.mupCount ?? 0;

function verdict({ run, standing }: Props): [headline: string, detail: string] {
  const level = standing.maxCoveredLevel ?? -1;
  const rows = plural(run.threshold, 'row');
  const open = countOf(standing, 'UNREVIEWED') + countOf(standing, 'MATERIAL');
  const unless =
    countOf(standing, 'IMMATERIAL') + countOf(standing, 'INFEASIBLE') > 0 ? ', unless it is waived or impossible' : '';
  const upTo = (most: number): string =>
    `Every group described by ${most === 1 ? 'a single attribute' : `up to ${most} attributes`} has at least ${rows}${unless}.`;
  if (level < 0)
    return ['The whole dataset is too small', `It has fewer than ${rows}. Lower the threshold, or collect more.`];
  if (level >= deepestLevel(run)) {
    const narrower = level < run.attributes.length ? ' Narrower groups were not searched.' : '';
    return [
      'No open gaps',
      (level === 0 ? `The dataset as a whole has at least ${rows}${unless}.` : upTo(level)) + narrower,
    ];
  }
  return [
    open === 0
      ? 'A group that matters, inside a waived gap, has too few rows'
      : `${plural(open, 'open gap: a group', 'open gaps: groups')} with too few rows`,
    level === 0
      ? `At least one broad group, described by just a single attribute, has fewer than ${rows}.`
      : `${upTo(level)} The open gaps begin where ${level + 1} attributes are combined.`,
  ];
}

export function VerdictCard(props: Props): ReactNode {
  const { run, standing } = props;
  const [headline, detail] = verdict(props);
  return (
    <div className="verdict">
      <Card title={headline} lead={detail}>
        <Figures
          items={[
            ['Gaps found', count(run.mupCount)],
            ...optionsOf(STATUSES).map(({ value, label }): [string, string] => [
              label,
              count(countOf(standing, value)),
            ]),
            ['Of all groups are too small', percent(standing.coverageGap)],
          ]}
        />
        <small>
          A <strong>gap</strong> is a group with fewer than {plural(run.threshold, 'row')}, although every broader group
          that it belongs to has enough. The technical name is maximal uncovered pattern, or MUP. A gap is open until it
          is waived or a rule makes it impossible.
        </small>
        <Allowed to="EXPERT">
          <Advice {...props} />
        </Allowed>
      </Card>
    </div>
  );
}

function Advice({ run, standing }: Props): ReactNode {
  const { path } = useDataset();
  const plan = path(`/plans?run=${run.id}`);
  if (countOf(standing, 'UNREVIEWED') > 0) {
    return (
      <NextStep
        action={
          <a className="button primary" href="#gaps">
            Review the gaps
          </a>
        }
      >
        decide which gaps matter. You can also <Link href={path('/rules')}>rule out groups that cannot exist</Link>, or
        go straight to <Link href={plan}>a plan of what to collect</Link>.
      </NextStep>
    );
  }
  if ((standing.maxCoveredLevel ?? -1) < deepestLevel(run)) {
    return (
      <NextStep
        action={
          <ButtonLink href={plan} primary>
            Make a plan
          </ButtonLink>
        }
      >
        find the fewest rows that close the gaps that matter.
      </NextStep>
    );
  }
  return (
    <Allowed to="EDITOR">
      <NextStep
        action={
          <ButtonLink href={path(`/reports?run=${run.id}`)} primary>
            Publish a report
          </ButtonLink>
        }
      >
        put this result on record.
      </NextStep>
    </Allowed>
  );
}
