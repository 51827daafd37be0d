import { useState, type ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { UNITS } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { PlanBasisQuery as Basis, PlanMethod, RunSettingsFragment } from '../generated/graphql.js';
import { deepestLevel } from '../runs/run-settings.js';
import { Checkbox, type Option, optionsOf, Radios, Select, TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { optionalNumber, percent, plural } from '../ui/format.js';
import { More } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useParams } from '../ui/use-params.js';
import { CostsEditor, type TypedCost } from './costs-editor.js';
import { describeLevel } from './plan-goal.js';
import { useStartPlan } from './use-start-plan.js';
import { WaitingRules } from './waiting-rules.js';

const PlanBasisQuery = graphql(`
  query PlanBasis($run: ID!) {
    run(id: $run) {
      maxCoveredLevel
      materialGapCount
      representation {
        open: shortfalls(status: [MATERIAL, UNREVIEWED]) {
          nodes {
            pattern {
              level
            }
          }
        }
        material: shortfalls(status: [MATERIAL], first: 1) {
          totalCount
        }
      }
      version {
        unit
        attributes {
          ...Domain
        }
        dataset {
          population {
            floor
          }
        }
      }
    }
    datasets(first: 200) {
      nodes {
        name
        version {
          rowCount
          unit
          attributes {
            name
          }
        }
      }
    }
  }
`);

const METHODS: Record<PlanMethod, { label: string; hint: string }> = {
  FEWEST_ROWS: { label: 'Best', hint: 'The smallest plan that can be found in the time limit.' },
  GREEDY: { label: 'Quick', hint: 'The greedy method. Its plan may be larger.' },
};

type Aim = 'material' | 'materialShares' | 'gaps' | 'representation';
const isForShares = (aim: Aim): boolean => aim === 'materialShares' || aim === 'representation';
const BY_BREADTH = 'breadth';

export function PlanForm({ run }: { run: RunSettingsFragment }): ReactNode {
  return (
    <Loaded result={useData(PlanBasisQuery, { run: run.id })}>
      {({ run: basis, datasets }) => basis && <Fields run={run} basis={basis} datasets={datasets.nodes} />}
    </Loaded>
  );
}

interface Props {
  run: RunSettingsFragment;
  basis: NonNullable<Basis['run']>;
  datasets: Basis['datasets']['nodes'];
}

/** The first is the default: what was judged to matter, and then what the highlights lead with. */
function aimsOf({ run, basis }: Props): Option<Aim>[] {
  const { materialGapCount, representation, version } = basis;
  const enough = `at least ${UNITS[version.unit].of(run.threshold)}`;
  const floor = version.dataset.population?.floor;
  const itsShare = `at least ${percent(floor ?? 0)} of its share of the population`;
  const materialShortfalls = representation?.material.totalCount;
  const gaps: Option<Aim> = {
    value: 'gaps',
    label: 'Close all open gaps',
    hint: `Each group gets ${enough}, unless it is waived or impossible.`,
  };
  const shares: Option<Aim> | false = floor !== undefined && {
    value: 'representation',
    label: 'Match the population',
    hint: `Each group gets ${itsShare}.`,
  };
  const aims: (Option<Aim> | false)[] = [
    !!materialGapCount && {
      value: 'material',
      label: `Close the ${materialGapCount === 1 ? 'gap that matters' : `${plural(materialGapCount, 'gap')} that matter`}`,
      hint: `Each group that someone marked as mattering gets ${enough}.`,
    },
    !!materialShortfalls && {
      value: 'materialShares',
      label: `Fill the ${materialShortfalls === 1 ? 'shortfall that matters' : `${plural(materialShortfalls, 'shortfall')} that matter`}`,
      hint: `Each group that someone marked as mattering gets ${itsShare}.`,
    },
    ...(representation?.open.nodes.length ? [shares, gaps] : [gaps, shares]),
  ];
  return aims.filter((aim) => aim !== false);
}

/** The other datasets that count the same thing, and have all of the run's attributes. */
function poolsOf({ run, basis, datasets }: Props, own: string): Option[] {
  return datasets.flatMap(({ name, version }) =>
    name !== own &&
    version?.unit === basis.version.unit &&
    run.attributes.every((wanted) => version.attributes.some((attribute) => attribute.name === wanted))
      ? { value: name, label: `Choose from ${name} (${UNITS[version.unit].of(version.rowCount)})` }
      : [],
  );
}

function Fields(props: Props): ReactNode {
  const { run, basis } = props;
  const start = useStartPlan();
  const unit = UNITS[basis.version.unit];
  const aims = aimsOf(props);
  const pools = poolsOf(props, useDataset().name);
  const firstOpenLevel = (basis.maxCoveredLevel ?? 0) + 1;
  const asksForShares = useParams().text('aim') === 'representation';
  const firstAim = (asksForShares ? aims.find(({ value }) => isForShares(value)) : undefined) ?? aims[0];
  const [aim, setAim] = useState<Aim>(firstAim?.value ?? 'gaps');
  const [extent, setExtent] = useState(String(Math.min(firstOpenLevel, deepestLevel(run))));
  // Level 1 would pass over a shortfall of two attributes. Deeper plans are too long to be the default.
  const hasNarrowShortfall = basis.representation?.open.nodes.some(({ pattern }) => pattern.level > 1);
  const [sharesLevel, setSharesLevel] = useState(hasNarrowShortfall ? '2' : '1');
  const [minValueCount, setMinValueCount] = useState('');
  const [budget, setBudget] = useState('');
  const [pool, setPool] = useState('');
  const [avoidWaived, setAvoidWaived] = useState(true);
  const [holdRate, setHoldRate] = useState(true);
  const [method, setMethod] = useState<PlanMethod>('FEWEST_ROWS');
  const [seconds, setSeconds] = useState('30');
  const [costs, setCosts] = useState<TypedCost[]>([]);
  const hasRate = run.thresholdRate !== null && !isForShares(aim);
  const levels = Array.from({ length: deepestLevel(run) + 1 }, (_, level) => ({
    value: String(level),
    label: `${describeLevel(level)}${level < firstOpenLevel ? ' (already met)' : ''}`,
  }));
  const goals = {
    material: { materialOnly: true },
    materialShares: { materialOnly: true, representative: true },
    gaps: extent === BY_BREADTH ? { minValueCount } : { level: Number(extent) },
    representation: { representative: true, level: Number(sharesLevel) },
  };
  const submit = (): Promise<void> =>
    start({
      run: run.id,
      ...goals[aim],
      avoidWaived,
      holdRate: hasRate && holdRate,
      budget: optionalNumber(budget),
      pool: pool === '' ? undefined : { dataset: pool },
      method,
      timeLimitSeconds: Number(seconds),
      costs: costs.length > 0 ? costs.map((typed) => ({ ...typed, cost: Number(typed.cost) })) : undefined,
    });

  return (
    <Form submit="Make the plan" onSubmit={submit}>
      {aims.length > 1 && <Radios label="What should it do?" options={aims} value={aim} onChange={setAim} />}
      {aim === 'gaps' && (
        <Select
          label="Goal"
          hint={aims.length === 1 && aims[0]?.hint}
          options={[...levels, { value: BY_BREADTH, label: 'Every group that spans many combinations' }]}
          value={extent}
          onChange={setExtent}
        />
      )}
      {aim === 'gaps' && <WaitingRules run={run.id} />}
      {aim === 'gaps' && extent === BY_BREADTH && (
        <TextField
          label="At least this many combinations"
          hint="The ways to fill in the attributes that a group leaves open: its value count."
          required
          inputMode="numeric"
          pattern="\d+"
          value={minValueCount}
          onChange={setMinValueCount}
        />
      )}
      {aim === 'representation' && (
        <Select
          label="Goal"
          options={run.attributes.map((_, at) => ({ value: String(at + 1), label: describeLevel(at + 1) }))}
          value={sharesLevel}
          onChange={setSharesLevel}
        />
      )}
      <div className="fields">
        <TextField
          label={`Budget in ${costs.length > 0 ? 'cost' : unit.many} (optional)`}
          hint="The plan closes as many gaps as this allows, those that matter first."
          type="number"
          min={0}
          step={costs.length > 0 ? 'any' : 1}
          value={budget}
          onChange={setBudget}
        />
        <Select
          label={`Where the ${unit.many} come from`}
          hint="To choose among candidates that you already have, import them as another dataset with the same attributes."
          none={`Collect new ${unit.many}`}
          options={pools}
          value={pool}
          onChange={setPool}
        />
      </div>
      <Checkbox label="Ask for nobody in a waived group" value={avoidWaived} onChange={setAvoidWaived} />
      {hasRate && (
        <Checkbox
          label={`Allow for the threshold rising as ${unit.many} are added`}
          value={holdRate}
          onChange={setHoldRate}
        />
      )}
      <More title={`Some ${unit.many} are harder to collect`}>
        <p className="muted">
          Every {unit.one} costs 1. Add to that for values that are hard to reach, and the plan will keep its cost down
          rather than its size.
        </p>
        <CostsEditor
          attributes={basis.version.attributes.filter(({ name }) => run.attributes.includes(name))}
          costs={costs}
          onChange={setCosts}
        />
      </More>
      <More title="Method and time limit">
        <Radios label="Method" options={optionsOf(METHODS)} value={method} onChange={setMethod} />
        <TextField label="Time limit in seconds" type="number" required min={1} value={seconds} onChange={setSeconds} />
      </More>
    </Form>
  );
}
