import { LRUCache } from 'lru-cache';
import { settings } from './settings.js';

let kept: LRUCache<string, { value: unknown }> | undefined;
const underWay = new Map<string, Promise<unknown>>();
let era = 0;

/** A rough size in memory. A long array is judged by its first item. */
function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value === 'string') return 16 + value.length;
  if (value instanceof Map) return 64 * value.size;
  if (Array.isArray(value) && value.length > 256) return value.length * bytesOf(value[0]);
  if (typeof value !== 'object' || value === null) return 8;
  return Object.values(value).reduce((sum: number, part) => sum + bytesOf(part), 32);
}

function store(): LRUCache<string, { value: unknown }> {
  return (kept ??= new LRUCache({
    maxSize: settings().cacheBytes,
    max: 50_000,
    sizeCalculation: (entry, key) => key.length + bytesOf(entry),
  }));
}

export function recall<T>(key: string): T | undefined {
  return store().get(key)?.value as T | undefined;
}

export function keep<T>(key: string, value: T): T {
  store().set(key, { value });
  return value;
}

/**
 * Computes a value once, however many ask at the same time. The key must name everything that the value depends on:
 * only an erasure invalidates anything.
 */
export function remember<T>(key: string, compute: () => Promise<T>): Promise<T> {
  const entry = store().get(key);
  if (entry) return Promise.resolve(entry.value as T);
  let pending = underWay.get(key) as Promise<T> | undefined;
  if (!pending) {
    const startedIn = era;
    pending = compute()
      .then((value) => (startedIn === era ? keep(key, value) : value))
      .finally(() => underWay.delete(key));
    underWay.set(key, pending);
  }
  return pending;
}

/** Changes whenever the cache is emptied. What was read in an earlier era may have been erased, and must not be kept. */
export const cacheEra = (): number => era;

export function emptyCache(): void {
  era++;
  kept?.clear();
}
