import { usePathname } from 'wouter/use-browser-location';
import { ROOT } from '../api/root.js';

/** The link to one of the server's own paths, such as `/app/keys`. */
export const linkTo = (path: string): string => ROOT + path;

export const datasetPath = (name: string, view = ''): string =>
  linkTo(`/app/datasets/${encodeURIComponent(name)}${view}`);

/** The present path as the server knows it, without a proxy's prefix. */
export const usePath = (): string => usePathname().slice(ROOT.length) || '/';

/** Reads the raw path, since the router's half-decoded one cannot tell a name with `%3F` from one with `?`. */
export function datasetNameIn(path: string): string | undefined {
  const encoded = /^\/app\/datasets\/([^/]+)/.exec(path)?.[1];
  try {
    return encoded && decodeURIComponent(encoded);
  } catch {
    return undefined;
  }
}
