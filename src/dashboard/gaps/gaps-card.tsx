import type { ReactNode } from 'react';
import { useDataset } from '../datasets/dataset-context.js';
import type { DomainFragment, RunSettingsFragment } from '../generated/graphql.js';
import { DownloadButton } from '../ui/form.js';
import { count } from '../ui/format.js';
import { Card, Empty } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { Pager } from '../ui/paging.js';
import { useParams } from '../ui/use-params.js';
import { GapFilterBar } from './gap-filters.js';
import { PAGE_SIZES, useGapList } from './gap-list.js';
import { GapTable } from './gap-table.js';
import { GroupLookup } from './group-lookup.js';
import { GroupPanel } from './group-panel.js';
import { decodePattern } from './pattern.js';

/** A run's gaps with their filters and pages, and the panel of the group that the address names. */
export function GapsCard({ run, attributes }: { run: RunSettingsFragment; attributes: DomainFragment[] }): ReactNode {
  const { name } = useDataset();
  const params = useParams();
  const { filters, result } = useGapList(run.id);
  const { page, size } = filters;
  const gaps = result.data?.run?.mups.nodes ?? [];
  const total = result.data?.run?.mups.totalCount ?? 0;
  const pages = Math.ceil(total / size);
  const group = decodePattern(params.text('group'));
  const showAll = (
    <button onClick={() => params.set({ level: '', status: '', attribute: '', value: '', page: '' })}>
      Show all gaps
    </button>
  );
  return (
    <Card
      title="Every gap"
      lead="Open one to see where it comes from and what was decided."
      actions={
        <>
          <GroupLookup attributes={attributes} />
          <DownloadButton path={`/runs/${run.id}/mups.csv`} name={`${name}-gaps.csv`}>
            Download CSV
          </DownloadButton>
        </>
      }
    >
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
      {total > Math.min(...PAGE_SIZES) && (
        <div className="row">
          {PAGE_SIZES.filter((other) => other !== size).map((size) => (
            <button key={size} className="link" onClick={() => params.set({ size, page: undefined })}>
              Show {size} a page
            </button>
          ))}
        </div>
      )}
      {group && <GroupPanel run={run} conditions={group} list={gaps} />}
    </Card>
  );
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
