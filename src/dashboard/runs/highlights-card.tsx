import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useDataset } from '../datasets/dataset-context.js';
import { NO_FILTERS } from '../gaps/gap-list.js';
import { encodePattern } from '../gaps/pattern.js';
import type { HighlightTopic, RunSettingsFragment, RunStandingFragment } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { ButtonLink, Card, NextStep } from '../ui/layout.js';
import { useParams } from '../ui/use-params.js';
import { deepestLevel } from './run-settings.js';
import { countOfStatus } from './verdict.js';

interface Props {
  run: RunSettingsFragment;
  standing: RunStandingFragment;
}

const TONES: Record<HighlightTopic, string> = {
  SHORTFALL: 'bad',
  SHARE_IN_GAPS: 'bad',
  MATERIAL: 'bad',
  RARE: 'open',
  UNEXPECTED: 'open',
  DEPENDENCE: 'neutral',
  THIN: 'neutral',
  COVERED: 'good',
};

/** What a run opens on. It has to fit the first screen of a phone. */
export function HighlightsCard(props: Props): ReactNode {
  const { run, standing } = props;
  return (
    <div className="highlights">
      <Card title={standing.headline ?? 'Highlights'}>
        <ul aria-label="Highlights">
          {standing.highlights.map((highlight) => (
            <li key={highlight.text} className={TONES[highlight.topic]}>
              <Highlight run={run.id} of={highlight} />
            </li>
          ))}
        </ul>
        <Allowed to="EXPERT">
          <Advice {...props} />
        </Allowed>
        {standing.highlights.some(({ topic }) => topic === 'UNEXPECTED') && (
          <small>“Expected” is what a group would have if two of its attributes were unrelated.</small>
        )}
      </Card>
    </div>
  );
}

const scrollTo = (id: string) => (): void => document.getElementById(id)?.focus();

/** A sentence that leads to what it is about: one group's panel, or the list that holds them all. */
function Highlight({ run, of }: { run: string; of: RunStandingFragment['highlights'][number] }): ReactNode {
  const { path } = useDataset();
  const params = useParams();
  const { topic, text, patterns } = of;
  const [first] = patterns;
  const group = first && encodePattern(first.conditions);
  const list = (filters: Record<string, string | undefined>): ReactNode => (
    <Link href={params.href({ ...NO_FILTERS, ...filters })} onClick={scrollTo('gaps')}>
      {text}
    </Link>
  );
  if (topic === 'COVERED') return <span>{text}</span>;
  if (topic === 'DEPENDENCE') return <a href="#dependencies">{text}</a>;
  if (topic === 'SHORTFALL') {
    const search = new URLSearchParams(group && patterns.length === 1 ? { run, group } : { run });
    return <Link href={path(`/population?${search}`)}>{text}</Link>;
  }
  if (topic === 'THIN' && patterns.length > 1) {
    // They are the parts of one group, and the list can be narrowed by one of its values.
    const shared = first?.conditions.find(({ attribute, value }) =>
      patterns.every(({ conditions }) => conditions.some((one) => one.attribute === attribute && one.value === value)),
    );
    return list({ kind: 'ALL', attribute: shared?.attribute, value: shared?.value });
  }
  if (topic === 'MATERIAL' && patterns.length > 1) return list({ status: 'MATERIAL' });
  if (topic === 'RARE' && patterns.length > 1) return list({ kind: topic, attribute: first?.conditions[0]?.attribute });
  return group ? <Link href={params.href({ group })}>{text}</Link> : list({ kind: topic });
}

function Advice({ run, standing }: Props): ReactNode {
  const { path } = useDataset();
  const plan = path(`/plans?run=${run.id}`);
  const report = path(`/reports?run=${run.id}`);
  // Shortfalls come first, as they do among the highlights.
  if (standing.representation?.unreviewed.totalCount) {
    return (
      <NextStep
        action={
          <ButtonLink href={path(`/population?run=${run.id}`)} primary>
            Review the shortfalls
          </ButtonLink>
        }
      >
        decide which of the under-represented groups matter, or make <Link href={plan}>a plan of what to collect</Link>.
      </NextStep>
    );
  }
  if (countOfStatus(standing, 'UNREVIEWED') > 0) {
    return (
      <NextStep
        action={
          <a className="button primary" href="#review">
            Review the gaps
          </a>
        }
      >
        decide which gaps matter, or go straight to <Link href={plan}>a plan of what to collect</Link>.
      </NextStep>
    );
  }
  const hasShortfall = standing.highlights.some(({ topic }) => topic === 'SHORTFALL');
  if (hasShortfall || (standing.maxCoveredLevel ?? -1) < deepestLevel(run)) {
    return (
      <NextStep
        action={
          <ButtonLink href={plan} primary>
            Make a plan
          </ButtonLink>
        }
      >
        find the least that you must collect to close the gaps that matter.
      </NextStep>
    );
  }
  return (
    <Allowed to="EDITOR">
      <NextStep
        action={
          <ButtonLink href={report} primary>
            Publish a report
          </ButtonLink>
        }
      >
        put this result on record.
      </NextStep>
    </Allowed>
  );
}
