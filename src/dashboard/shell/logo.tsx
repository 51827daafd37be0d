import type { ReactNode } from 'react';

export function Logo(): ReactNode {
  return (
    <span className="logo">
      <svg viewBox="0 0 16 16" aria-hidden>
        <path fill="var(--accent)" d="M0 0h7v7H0zM0 9h7v7H0zM9 9h7v7H9z" />
        <path fill="none" stroke="var(--gap)" strokeWidth="1.4" d="M9.7 .7h5.6v5.6H9.7z" />
      </svg>
      Lacuna
    </span>
  );
}
