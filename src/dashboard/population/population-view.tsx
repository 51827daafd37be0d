import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { UnitContext, UNITS } from '../datasets/unit.js';
import { GroupPanel } from '../gaps/group-panel.js';
import { decodePattern } from '../gaps/pattern.js';
import { isOpen } from '../gaps/wording.js';
import { graphql } from '../generated/gql.js';
import type { RunSettingsFragment } from '../generated/graphql.js';
import { inControlWords } from '../import/control-words.js';
import { deepestLevel, NeedsRun, RunSelect, useChosenRun } from '../runs/run-settings.js';
import { Allowed } from '../shell/viewer.js';
import { plural } from '../ui/format.js';
import { ButtonLink, Card, Empty, NextStep, Notice, Page, Warnings } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { useParams } from '../ui/use-params.js';
import { SourceCard, usePopulation } from './source-card.js';
import { RatioLegend, RatioTable } from './ratio-table.js';
import { SharesCard, SharesHeatMapCard } from './shares-cards.js';

const RepresentationQuery = graphql(`
  query Representation($run: ID!, $first: Int, $after: String) {
    run(id: $run) {
      headline
      version {
        attributes {
          ...Domain
        }
      }
      representation {
        warnings
        comparableAttributes
        shareInGaps
        shortfallLevel
        population {
          floor
        }
        open: shortfalls(status: [UNREVIEWED, MATERIAL], first: 1) {
          totalCount
        }
        shortfalls(first: $first, after: $after) {
          totalCount
          pageInfo {
            endCursor
          }
          nodes {
            ...ShareFacts
          }
        }
      }
    }
  }
`);

export function PopulationView(): ReactNode {
  const { runs, path } = useDataset();
  const run = useChosenRun();
  const result = usePopulation();
  const population = result.data?.dataset?.population;
  const edit = (
    <Allowed to="EXPERT">
      <ButtonLink href={path('/population/edit')} primary={!population}>
        {population ? 'Change the population' : 'Add a population'}
      </ButtonLink>
    </Allowed>
  );
  return (
    <Page title="Population" compact lead={population?.source} actions={population && edit}>
      <Loaded result={result}>
        {() =>
          population ? (
            <>
              {run ? (
                <UnitContext value={UNITS[run.version.unit]}>
                  <Representation key={run.id} run={run} />
                </UnitContext>
              ) : (
                <Card>
                  <NeedsRun />
                </Card>
              )}
              <SourceCard population={population} />
              {runs.length > 1 && <RunSelect label="Compared with this run" value={run?.id} />}
            </>
          ) : (
            <Card>
              <Empty title="Who should this data stand for?">
                <p>
                  A group can pass the threshold and still be far below its share of the people that the data is meant
                  for. Give a census or survey table, a few percentages or another dataset to find out.
                </p>
                {edit}
              </Empty>
            </Card>
          )
        }
      </Loaded>
    </Page>
  );
}

function Representation({ run }: { run: RunSettingsFragment }): ReactNode {
  const { path } = useDataset();
  const group = decodePattern(useParams().text('group'));
  const { page, pager } = useCursor();
  return (
    <Loaded result={useData(RepresentationQuery, { run: run.id, ...page })}>
      {(data) => {
        if (!data.run?.representation) {
          return <Notice tone="warning">The population does not fit this run, so nothing can be compared.</Notice>;
        }
        const { warnings, comparableAttributes, shareInGaps, population, open, shortfalls } = data.run.representation;
        const { floor } = population;
        const comparable = data.run.version.attributes.filter(({ name }) => comparableAttributes.flat().includes(name));
        const crossable = comparable.filter(({ name }) =>
          comparableAttributes.some((names) => names.length > 1 && names.includes(name)),
        );
        const searched = data.run.representation.shortfallLevel;
        const deepest = Math.min(deepestLevel(run), Math.max(...comparableAttributes.map(({ length }) => length)));
        const found =
          open.totalCount === 0
            ? `No group is clearly under-represented${shortfalls.totalCount > 0 ? ', unless it is waived' : ''}`
            : `${plural(open.totalCount, 'group is', 'groups are')} under-represented`;
        return (
          <>
            {shareInGaps !== null && <p className="finding">{data.run.headline}</p>}
            <Card
              title={found}
              lead={
                shortfalls.totalCount > 0 &&
                'These are the broadest such groups, the largest shortfall first. Open one to decide on it.'
              }
            >
              <RatioTable label="Shortfalls" shares={shortfalls.nodes} floor={floor} withStatus />
              {pager(shortfalls)}
              {shortfalls.totalCount > 0 && <RatioLegend floor={floor} />}
              {searched < deepest && (
                <Notice>
                  There are too many narrower groups to test, so only those of up to {plural(searched, 'attribute')}{' '}
                  were.
                </Notice>
              )}
              <Warnings of={warnings.map(inControlWords)} />
              {shortfalls.nodes.some(({ status }) => isOpen(status)) && (
                <Allowed to="EXPERT">
                  <NextStep
                    action={
                      <>
                        <ButtonLink href={path(`/plans?run=${run.id}&aim=representation`)}>Make a plan</ButtonLink>
                        <Allowed to="EDITOR">
                          <ButtonLink href={path(`/reports?run=${run.id}`)}>Publish a report</ButtonLink>
                        </Allowed>
                      </>
                    }
                  >
                    decide on each shortfall. If a group was never eligible, choose “Cannot exist”, and it leaves both
                    sides of the comparison.
                  </NextStep>
                </Allowed>
              )}
            </Card>
            <SharesCard
              run={run.id}
              attributes={comparable}
              tables={comparableAttributes}
              floor={floor}
              preferred={shortfalls.nodes[0]?.pattern.conditions.map(({ attribute }) => attribute)}
            />
            {crossable.length > 1 && (
              <SharesHeatMapCard run={run.id} attributes={crossable} tables={comparableAttributes} floor={floor} />
            )}
            {group && (
              <GroupPanel
                run={run}
                conditions={group}
                noun="shortfall"
                list={shortfalls.nodes}
                queue={shortfalls.nodes.filter(({ status }) => status === 'UNREVIEWED')}
              />
            )}
          </>
        );
      }}
    </Loaded>
  );
}
