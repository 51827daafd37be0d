import type { ReactNode } from 'react';
import type { DomainFragment } from '../generated/graphql.js';
import { optionsOf, plainOptions, Select } from '../ui/fields.js';
import { useParams, type Params } from '../ui/use-params.js';
import { ORDERS, STATUS_FILTERS, type GapFilters } from './gap-list.js';

/** Filters by level, from 1 to `most`. */
export function LevelFilter(props: {
  most: number;
  value: number | undefined;
  onChange: (level: string) => void;
}): ReactNode {
  const levels = Array.from({ length: props.most }, (_, index) => String(index + 1));
  return (
    <Select
      label="Level"
      none="Any"
      options={plainOptions(levels)}
      value={props.value?.toString()}
      onChange={props.onChange}
    />
  );
}

export function GapFilterBar({
  filters,
  attributes,
}: {
  filters: GapFilters;
  attributes: DomainFragment[];
}): ReactNode {
  const params = useParams();
  const set: Params['set'] = (changes) => params.set({ ...changes, page: undefined });
  const values = attributes.find(({ name }) => name === filters.attribute)?.values;
  return (
    <div className="fields compact">
      <Select
        label="Status"
        none="Any"
        options={optionsOf(STATUS_FILTERS)}
        value={filters.status}
        onChange={(status) => set({ status })}
      />
      <LevelFilter most={attributes.length} value={filters.level} onChange={(level) => set({ level })} />
      <Select
        label="Attribute"
        none="Any"
        options={plainOptions(attributes.map(({ name }) => name))}
        value={filters.attribute}
        onChange={(attribute) => set({ attribute, value: undefined })}
      />
      {values && (
        <Select
          label="Value"
          none="Any"
          options={plainOptions(values.map(({ value }) => value))}
          value={filters.value}
          onChange={(value) => set({ value })}
        />
      )}
      <Select label="Order" options={optionsOf(ORDERS)} value={filters.order} onChange={(order) => set({ order })} />
    </div>
  );
}
