import { createContext, use, type ReactNode } from 'react';
import type { Role, ViewerQuery } from '../generated/graphql.js';

/** From the least to the most that a key may do. */
export const ROLES: Record<Role, { label: string; hint: string }> = {
  VIEWER: { label: 'Viewer', hint: 'Reads everything.' },
  EXPERT: { label: 'Expert', hint: 'Also finds gaps, decides on them, writes rules and makes plans.' },
  EDITOR: { label: 'Editor', hint: 'Also imports, withdraws and renames data, and publishes reports.' },
  ADMIN: { label: 'Admin', hint: 'Also gives and revokes keys, and erases datasets.' },
};

export const ViewerContext = createContext<ViewerQuery['viewer']>({ id: '', name: '', role: 'VIEWER', datasets: null });

export const useViewer = (): ViewerQuery['viewer'] => use(ViewerContext);

/** Whether the key may use only some datasets, and so nothing that is about the whole server. */
export const useIsLimited = (): boolean => useViewer().datasets !== null;

export function useCan(role: Role): boolean {
  const order = Object.keys(ROLES);
  return order.indexOf(useViewer().role) >= order.indexOf(role);
}

export function useManagesKeys(): boolean {
  const { role, datasets } = useViewer();
  return role === 'ADMIN' && datasets === null;
}

/** Shows its children only to a key with at least this role. */
export function Allowed(props: { to: Role; otherwise?: ReactNode; children: ReactNode }): ReactNode {
  return useCan(props.to) ? props.children : props.otherwise;
}
