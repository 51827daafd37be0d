import { navigate, useSearch } from 'wouter/use-browser-location';

type Changes = Record<string, string | number | undefined>;

export interface Params {
  text: (name: string) => string | undefined;
  /** A whole number, or undefined where the address has anything else. */
  number: (name: string) => number | undefined;
  /** One of the keys of `choices`, or undefined. */
  choice: <Key extends string>(name: string, choices: Record<Key, unknown>) => Key | undefined;
  /** The present address with some parameters changed. Undefined or empty removes one. */
  href: (changes: Changes) => string;
  /** Goes there, without adding a step for the Back button. */
  set: (changes: Changes) => void;
}

/** A view's state, kept in the query string so that it can be reloaded and shared. */
export function useParams(): Params {
  const params = new URLSearchParams(useSearch());
  const text = (name: string): string | undefined => params.get(name) || undefined;
  const href = (changes: Changes): string => {
    const next = new URLSearchParams(params);
    for (const [name, value] of Object.entries(changes)) {
      if (value === undefined || value === '') next.delete(name);
      else next.set(name, String(value));
    }
    return location.pathname + (next.size > 0 ? `?${next}` : '');
  };
  return {
    text,
    href,
    number: (name) => (/^\d{1,7}$/.test(text(name) ?? '') ? Number(text(name)) : undefined),
    choice: (name, choices) => (Object.keys(choices) as (keyof typeof choices)[]).find((key) => key === text(name)),
    set: (changes) => navigate(href(changes), { replace: true }),
  };
}
