import type { ReactNode } from 'react';

/** How a state is worded. Its mark and label say what its colour says. */
export interface Wording {
  label: string;
  mark: string;
  tone: 'neutral' | 'good' | 'open' | 'bad';
  hint?: string;
}

export function Badge({ of: { label, mark, tone, hint } }: { of: Wording }): ReactNode {
  return (
    <span className={`badge ${tone}`} title={hint}>
      <span aria-hidden>{mark}</span> {label}
    </span>
  );
}
