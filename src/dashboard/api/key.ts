import { ROOT } from './root.js';

// Two servers behind one proxy share the browser's storage.
const STORAGE_NAME = `lacuna.key${ROOT}`;
const CHANGED = 'lacuna-key';

let refused = false;

export const currentKey = (): string | null => localStorage.getItem(STORAGE_NAME);

/** Whether the last key was dropped because the server did not accept it. */
export const wasRefused = (): boolean => refused;

function setKey(key: string | null, wasBad: boolean): void {
  refused = wasBad;
  if (key === null) localStorage.removeItem(STORAGE_NAME);
  else localStorage.setItem(STORAGE_NAME, key);
  dispatchEvent(new Event(CHANGED));
}

export const signOut = (): void => setKey(null, false);

/** Signs out of a key that the server refused, unless another has been entered since. */
export function dropKey(key: string): void {
  if (key === currentKey()) setKey(null, true);
}

export const signInLink = (key: string): string => `${location.origin}${ROOT}/#key=${encodeURIComponent(key)}`;

const keyInLink = (link: string): string | null => new URLSearchParams(link.split('#')[1]).get('key');

/** Takes a key or a whole sign-in link. */
export function signIn(text: string): void {
  const key = (keyInLink(text) ?? text).trim();
  const fitsInHeader = /^[\x20-\x7e]+$/.test(key);
  setKey(fitsInHeader ? key : null, !fitsInHeader);
}

/** Calls back when the key changes, in this tab or another. */
export function onKeyChange(listener: () => void): () => void {
  const listening = new AbortController();
  for (const name of [CHANGED, 'storage']) addEventListener(name, listener, { signal: listening.signal });
  return () => listening.abort();
}

/** Signs in by `#key=` in the address, and takes it out so that it is not bookmarked or shared. */
export function watchAddressForKey(): void {
  const take = (): void => {
    const link = location.hash;
    if (keyInLink(link) === null) return;
    history.replaceState(null, '', location.pathname + location.search);
    signIn(link);
  };
  take();
  addEventListener('hashchange', take);
}
