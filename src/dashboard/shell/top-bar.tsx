import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { signOut } from '../api/key.js';
import { NavLink } from '../ui/layout.js';
import { Logo } from './logo.js';
import { linkTo, usePath } from './paths.js';
import { Allowed, ROLES, useViewer } from './viewer.js';

export function TopBar(): ReactNode {
  const { name, role } = useViewer();
  const path = usePath();
  return (
    <header className="top-bar">
      <button className="skip" onClick={() => document.querySelector('h1')?.focus()}>
        Skip to the content
      </button>
      <Link href={linkTo('/')}>
        <Logo />
      </Link>
      <nav aria-label="Main">
        <NavLink
          href={linkTo('/')}
          current={path === '/' || path === '/app/import' || path.startsWith('/app/datasets/')}
        >
          Datasets
        </NavLink>
        <NavLink href={linkTo('/app/audit')} current={path === '/app/audit'}>
          Audit trail
        </NavLink>
        <Allowed to="ADMIN">
          <NavLink href={linkTo('/app/keys')} current={path === '/app/keys'}>
            Keys
          </NavLink>
        </Allowed>
        <a href={linkTo('/graphiql')}>API</a>
      </nav>
      <div className="account">
        <span title={ROLES[role].hint}>
          {name} <span className="muted">· {ROLES[role].label}</span>
        </span>
        <button className="link" onClick={signOut}>
          Sign out
        </button>
      </div>
    </header>
  );
}
