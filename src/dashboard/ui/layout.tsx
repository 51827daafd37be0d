import { useEffect, useId, useRef, type ReactNode } from 'react';
import { Link } from 'wouter';
import { linkTo } from '../shell/paths.js';

interface PageProps {
  title: string;
  lead?: ReactNode;
  actions?: ReactNode;
  /** On a phone, puts the heading on one line and the actions last, so that the first screen is the content's. */
  compact?: boolean;
  children?: ReactNode;
}

/** A view. On arrival it names the tab and takes the focus, as a page load would. */
export function Page({ title, lead, actions, compact, children }: PageProps): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} · Lacuna`;
  }, [title]);
  useEffect(() => {
    scrollTo(0, 0);
    if (!document.activeElement?.closest('main, dialog')) heading.current?.focus({ preventScroll: true });
  }, []);
  return (
    <div className={compact ? 'stack loose compact-page' : 'stack loose'}>
      <div className="heading">
        <div>
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {lead && <p className="lead">{lead}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

export function Card({ title, lead, actions, children }: Partial<Omit<PageProps, 'compact'>>): ReactNode {
  const id = useId();
  return (
    <section className="card stack" aria-labelledby={title && id}>
      {title && (
        <div className="heading">
          <div>
            <h2 id={id}>{title}</h2>
            {lead && <p className="muted">{lead}</p>}
          </div>
          {actions && <div className="row">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}

export function Notice(props: { tone?: 'info' | 'good' | 'warning' | 'error'; children: ReactNode }): ReactNode {
  const { tone = 'info', children } = props;
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <span className="notice-mark" aria-hidden>
        {{ info: 'i', good: '✓', warning: '!', error: '×' }[tone]}
      </span>
      <div className="stack tight">{children}</div>
    </div>
  );
}

/** The server's warnings, if there are any. */
export function Warnings({ of: warnings }: { of: readonly string[] }): ReactNode {
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warning">
      {warnings.map((warning, index) => (
        <p key={index}>{warning}</p>
      ))}
    </Notice>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function NotFound({ what }: { what: string }): ReactNode {
  return (
    <Page title={`No such ${what}`} lead="The link may be mistyped, or meant for another server.">
      <Link href={linkTo('/')}>Go to the datasets</Link>
    </Page>
  );
}

/** Details that most readers can do without. */
export function More({ title, open, children }: { title: string; open?: boolean; children: ReactNode }): ReactNode {
  return (
    <details open={open}>
      <summary>{title}</summary>
      <div className="stack">{children}</div>
    </details>
  );
}

/** Labelled figures. A falsy item is left out. */
export function Figures({ items }: { items: (false | [label: string, value: ReactNode])[] }): ReactNode {
  return (
    <dl className="figures">
      {items.map(
        (item) =>
          item && (
            <div key={item[0]}>
              <dt>{item[0]}</dt>
              <dd>{item[1]}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function NextStep({ children, action }: { children: ReactNode; action: ReactNode }): ReactNode {
  return (
    <div className="next-step">
      <p>
        <strong>Next:</strong> {children}
      </p>
      <div className="row">{action}</div>
    </div>
  );
}

export function NavLink(props: { href: string; current: boolean; children: ReactNode }): ReactNode {
  return (
    <Link href={props.href} aria-current={props.current ? 'page' : undefined}>
      {props.children}
    </Link>
  );
}

export function ButtonLink(props: { href: string; primary?: boolean; children: ReactNode }): ReactNode {
  return (
    <Link href={props.href} className={props.primary ? 'button primary' : 'button'}>
      {props.children}
    </Link>
  );
}
