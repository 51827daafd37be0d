// DATABASE_URL is not always one that `new URL` takes, as its host may be empty, so only its query is read here.
import type pg from 'pg';

export const DEFAULT_SCHEMA = 'public';

/** Of a parameter that is given twice the last counts, as it does for the driver. */
export function parameterOf(url: string, name: string): string | undefined {
  return new URLSearchParams(/\?([^#]*)/.exec(url)?.[1]).getAll(name).at(-1);
}

export function withParameter(url: string, name: string, value: string): string {
  const [address] = url.split('#');
  return `${address}${address.includes('?') ? '&' : '?'}${name}=${encodeURIComponent(value)}`;
}

export const schemaOf = (url: string): string => parameterOf(url, 'schema') || DEFAULT_SCHEMA;

/** The driver checks the certificate in these modes, and has announced that it will stop. A URL must not get weaker. */
const VERIFYING_MODES = ['prefer', 'require', 'verify-ca'];

export function clientConfigOf(url: string): pg.ClientConfig {
  const verifies =
    VERIFYING_MODES.includes(parameterOf(url, 'sslmode') ?? '') && parameterOf(url, 'uselibpqcompat') !== 'true';
  return {
    connectionString: verifies ? withParameter(url, 'sslmode', 'verify-full') : url,
    keepAlive: true,
    application_name: 'lacuna',
  };
}
