import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { signOut } from '../api/key.js';
import { NavLink } from '../ui/layout.js';
import { Logo } from './logo.js';
import { linkTo, usePath } from './paths.js';
import { ROLES, useManagesKeys, useViewer } from './viewer.js';

export function TopBar(): ReactNode {
  const { name, role } = useViewer();
  const managesKeys = useManagesKeys();
  const path = usePath();
  // A phone shows the links only on request, and only until one is followed.
  const [openOn, setOpenOn] = useState<string>();
  const open = openOn === path;
  return (
    <header className="top-bar">
      <button className="skip" onClick={() => document.querySelector('h1')?.focus()}>
        Skip to the content
      </button>
      <Link href={linkTo('/')}>
        <Logo />
      </Link>
      <button className="menu" aria-expanded={open} onClick={() => setOpenOn(open ? undefined : path)}>
        Menu
      </button>
      <nav aria-label="Main" onClick={() => setOpenOn(undefined)}>
        <NavLink
          href={linkTo('/')}
          current={path === '/' || path === '/app/import' || path.startsWith('/app/datasets/')}
        >
          Datasets
        </NavLink>
        <NavLink href={linkTo('/app/audit')} current={path === '/app/audit'}>
          Audit trail
        </NavLink>
        {managesKeys && (
          <NavLink href={linkTo('/app/keys')} current={path === '/app/keys'}>
            Keys
          </NavLink>
        )}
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
