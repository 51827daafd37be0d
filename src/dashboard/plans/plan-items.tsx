import { useState, type ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useUnit } from '../datasets/unit.js';
import { Pattern } from '../gaps/pattern.js';
import { graphql } from '../generated/gql.js';
import type { PatternPartsFragment, PlanFactsFragment, PlanItemFactsFragment } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { Badge, type Wording } from '../ui/badge.js';
import { count, plural } from '../ui/format.js';
import { Card, More } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Table } from '../ui/table.js';
import { RuleOut } from './rule-out.js';

const PlanItemsQuery = graphql(`
  query PlanItems($id: ID!, $first: Int, $after: String) {
    plan(id: $id) {
      items(first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          ...PlanItemFacts
        }
      }
    }
  }
  fragment PlanItemFacts on PlanItem {
    rows
    cost
    rowsFulfilled
    rarityText
    unseen
    waived
    pattern {
      ...PatternParts
    }
    example {
      text
    }
    targets(first: 10) {
      totalCount
      nodes {
        pattern {
          text
        }
        deficit
      }
    }
  }
`);

const UNSEEN: Wording = {
  label: 'Never seen',
  mark: '!',
  tone: 'open',
  hint: 'Nobody like this is in the data or the population.',
};
const WAIVED: Wording = { label: 'In a waived group', mark: '!', tone: 'open' };

export function PlanItems({ plan }: { plan: PlanFactsFragment }): ReactNode {
  const unit = useUnit();
  const [doubted, setDoubted] = useState<PatternPartsFragment>();
  const { page, pager } = useCursor();
  const result = useData(PlanItemsQuery, { id: plan.id, ...page });
  return (
    <Card
      title={plan.fromPool ? 'What to choose' : 'What to collect'}
      lead={`Any ${unit.one} that fits a line and breaks no rule will do${plan.avoidWaived ? ', outside the waived groups' : ''}. Count each for one line only.`}
    >
      {plan.pool && (
        <p>
          To get the {unit.many} themselves, run this where the pool's file is. The file stays on that machine.
          <br />
          <code>lacuna select FILE --plan {plan.id} --output chosen.csv</code>
        </p>
      )}
      {doubted && <RuleOut plan={plan} pattern={doubted} onClose={() => setDoubted(undefined)} />}
      <Loaded result={result}>
        {({ plan: found }) =>
          found && (
            <>
              <Table
                label={`${unit.Many} to collect`}
                rows={found.items.nodes}
                columns={[
                  { heading: 'Who or what', cell: (item) => <Item item={item} /> },
                  { heading: unit.Many, numeric: true, cell: ({ rows }) => <strong>{count(rows)}</strong> },
                  plan.costs.length > 0 && { heading: 'Cost', numeric: true, cell: ({ cost }) => count(cost) },
                  !!plan.fulfilment && {
                    heading: 'Collected',
                    numeric: true,
                    cell: ({ rowsFulfilled }) => count(rowsFulfilled),
                  },
                  found.items.nodes.some(({ rarityText }) => rarityText) && {
                    heading: 'How common',
                    wide: true,
                    cell: (item) => <HowCommon item={item} onDoubt={() => setDoubted(item.pattern)} />,
                  },
                ]}
              />
              {pager(found.items)}
            </>
          )
        }
      </Loaded>
    </Card>
  );
}

function HowCommon({ item, onDoubt }: { item: PlanItemFactsFragment; onDoubt: () => void }): ReactNode {
  return (
    <div className="row">
      {item.unseen ? <Badge of={UNSEEN} /> : <small>{item.rarityText}</small>}
      {item.waived && <Badge of={WAIVED} />}
      {item.unseen && item.pattern.conditions.length > 0 && (
        <Allowed to="EXPERT">
          <button type="button" aria-label={`Rule out ${item.pattern.text}`} onClick={onDoubt}>
            Rule out
          </button>
        </Allowed>
      )}
    </div>
  );
}

function Item({ item: { pattern, example, targets } }: { item: PlanItemFactsFragment }): ReactNode {
  return (
    <div className="stack tight">
      <Pattern of={pattern} />
      <More title={`Helps ${plural(targets.totalCount, 'group')}`}>
        <ul>
          {targets.nodes.map(({ pattern, deficit }, index) => (
            <li key={index}>
              {pattern.text} <small>({count(deficit)} short)</small>
            </li>
          ))}
          {targets.totalCount > targets.nodes.length && (
            <li>and {count(targets.totalCount - targets.nodes.length)} more</li>
          )}
        </ul>
        <small>One that fits: {example.text}</small>
      </More>
    </div>
  );
}
