import type { ReactNode } from 'react';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import type {
  ConditionInput,
  DomainFragment,
  GapFragment,
  KindTallyFragment,
  RunSettingsFragment,
} from '../generated/graphql.js';
import { DownloadButton } from '../ui/form.js';
import { count, plural } from '../ui/format.js';
import { Card, Empty } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { Pager } from '../ui/paging.js';
import { useParams } from '../ui/use-params.js';
import { GapFilterBar } from './gap-filters.js';
import { countOfKind, NO_FILTERS, PAGE_SIZES, useGapFilters, useGapList, type GapFilters } from './gap-list.js';
import { GapTable } from './gap-table.js';
import { GroupLookup } from './group-lookup.js';
import { GroupPanel } from './group-panel.js';
import { KindTabs } from './kind-tabs.js';
import { decodePattern } from './pattern.js';

interface Props {
  run: RunSettingsFragment;
  attributes: DomainFragment[];
  kinds: KindTallyFragment[];
}

/** A run's gaps with their filters and pages, and the panel of the group that the address names. */
export function GapsCard({ run, attributes, kinds }: Props): ReactNode {
  const { name } = useDataset();
  const unit = useUnit();
  const params = useParams();
  const filters = useGapFilters(kinds);
  const result = useGapList(run.id, filters);
  const { page, size } = filters;
  const gaps = result.data?.run?.mups.nodes ?? [];
  const total = result.data?.run?.mups.totalCount ?? 0;
  const pages = Math.ceil(total / size);
  const group = decodePattern(params.text('group'));
  const showAll = <button onClick={() => params.set({ ...NO_FILTERS, kind: 'ALL' })}>Show all gaps</button>;
  return (
    <Card
      title="The gaps"
      lead={`A gap is a group with fewer than ${unit.of(run.threshold)}, although every broader group that it belongs to has enough. Open one to decide on it.`}
      actions={
        <>
          <GroupLookup attributes={attributes} />
          <DownloadButton path={`/runs/${run.id}/mups.csv`} name={`${name}-gaps.csv`}>
            Download CSV
          </DownloadButton>
        </>
      }
    >
      <KindTabs kinds={kinds} filters={filters} />
      <GapFilterBar filters={filters} attributes={attributes} />
      <Loaded result={result}>
        {() => (
          <>
            <GapTable
              gaps={gaps}
              version={run.version.number}
              empty={
                run.mupCount ? <Empty title="No gaps match">{showAll}</Empty> : <Empty title="This run found no gaps" />
              }
            />
            <Pager page={page} size={size} total={total} onPage={(page) => params.set({ page })}>
              {pages > 2 && <PageJump key={page} page={page} pages={pages} onPage={(page) => params.set({ page })} />}
            </Pager>
          </>
        )}
      </Loaded>
      {filters.folded && (
        <div className="inset">
          Folded away: {plural(countOfKind(kinds, 'THIN'), 'thin gap')}. Being thin does not make a gap harmless.{' '}
          <button className="link" onClick={() => params.set({ kind: 'THIN', page: undefined })}>
            Show the thin gaps
          </button>
        </div>
      )}
      {total > Math.min(...PAGE_SIZES) && (
        <div className="row">
          {PAGE_SIZES.filter((other) => other !== size).map((size) => (
            <button key={size} className="link" onClick={() => params.set({ size, page: undefined })}>
              Show {size} a page
            </button>
          ))}
        </div>
      )}
      {group && <GapPanel run={run} conditions={group} list={gaps} filters={filters} />}
    </Card>
  );
}

/** The panel, with the gaps to move on to. They are asked for apart, as the page may have none of them left. */
function GapPanel(
  props: Pick<Props, 'run'> & { conditions: ConditionInput[]; list: GapFragment[]; filters: GapFilters },
): ReactNode {
  const { filters, list } = props;
  const status = filters.status && filters.status !== 'OPEN' ? filters.status : 'UNREVIEWED';
  const further = useGapList(props.run.id, { ...filters, status, page: 1 }).data?.run?.mups.nodes ?? [];
  return <GroupPanel {...props} queue={[...list.filter((gap) => gap.status === status), ...further]} />;
}

function PageJump({ page, pages, onPage }: { page: number; pages: number; onPage: (page: number) => void }): ReactNode {
  return (
    <form className="page-jump" action={(form) => onPage(Number(form.get('page')))}>
      <label className="row muted">
        Page <input name="page" type="number" required min={1} max={pages} defaultValue={page} /> of {count(pages)}
      </label>
    </form>
  );
}
