import { BlockList, isIPv6 } from 'node:net';
import { parameterOf } from './url.js';

const UNCHECKED = 'sslmode=no-verify encrypts without checking who answers';

const UNTRUSTED =
  /^(DEPTH_ZERO_SELF_SIGNED_CERT|SELF_SIGNED_CERT_IN_CHAIN|UNABLE_TO_VERIFY_LEAF_SIGNATURE|UNABLE_TO_GET_ISSUER_CERT)/;

/** The way out of a failure to connect, where TLS is its cause. */
export function tlsAdvice({ code = '', message, syscall }: NodeJS.ErrnoException): string | undefined {
  if (UNTRUSTED.test(code)) {
    return (
      'Unlike psql, Lacuna checks the certificate with sslmode=require and prefer too. Add sslrootcert=FILE to ' +
      `DATABASE_URL, with the server's certificate or that of its authority. Or else ${UNCHECKED}.`
    );
  }
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    return (
      'Use a host name that the certificate has. Or add uselibpqcompat=true&sslmode=verify-ca&sslrootcert=FILE to ' +
      'DATABASE_URL, which checks the certificate but not its name.'
    );
  }
  if (/^CERT_(HAS_EXPIRED|NOT_YET_VALID)$/.test(code))
    return `Renew the server's certificate. Until then, ${UNCHECKED}.`;
  if (message === 'The server does not support SSL connections') {
    return 'Lacuna never falls back to plain text. Turn ssl on in Postgres, or put sslmode=disable in DATABASE_URL.';
  }
  if (code === '28000' && /no encryption|SSL off/.test(message)) {
    return 'The server may take only encrypted connections: add sslmode=verify-full to DATABASE_URL.';
  }
  if (syscall === 'open') return 'Check the files that sslrootcert, sslcert and sslkey name in DATABASE_URL.';
  return undefined;
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

interface Socket {
  readonly encrypted?: boolean;
  /** A Unix socket has none. */
  readonly remoteAddress?: string;
}

/** Whoever wrote sslmode=disable has chosen plain text, and needs no warning. */
export function plainTextWarning(url: string, { encrypted, remoteAddress }: Socket): string | undefined {
  if (encrypted || !remoteAddress || LOOPBACK.check(remoteAddress, isIPv6(remoteAddress) ? 'ipv6' : 'ipv4')) return;
  if (parameterOf(url, 'sslmode') === 'disable') return;
  return (
    `The connection to Postgres at ${remoteAddress} is in plain text, which others on the network can read. ` +
    'Add sslmode=verify-full to DATABASE_URL, or sslmode=disable if the network is trusted.'
  );
}
