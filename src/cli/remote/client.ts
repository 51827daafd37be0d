import { randomUUID } from 'node:crypto';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { badInput } from '../../coverage/errors.js';
import { CommandFailure, inFlagTerms } from '../failure.js';
import { locateServer, type ServerAddress } from './locate.js';

/** A server that sends nothing for this long is given up on, so that a pipeline does not hang. */
const SILENCE_SECONDS = 900;
const RATE_LIMIT_RETRIES = 10;

export interface Connection<T> {
  readonly nodes: T[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}
export const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

interface Reply {
  readonly data?: unknown;
  readonly error?: { readonly code: string; readonly message: string };
  readonly errors?: readonly { readonly message: string; readonly extensions?: { readonly code?: string } }[];
}

interface Body {
  readonly type: string;
  readonly content: string | AsyncIterable<string | Uint8Array>;
}

/** On node:http, because `fetch` cannot wait out a long import and refuses some ports. Follows no redirect. */
export class Client {
  constructor(private readonly server: ServerAddress) {
    if (server.key && /[^ -~]/.test(server.key)) {
      throw badInput(`The key in ${server.keySource} has characters that no key has. Copy it again.`);
    }
  }

  async graphql<T>(query: string, variables: object = {}): Promise<T> {
    const content = JSON.stringify({ query, variables });
    const response = await this.sendPatiently('graphql', { type: 'application/json', content });
    const { data } = await this.replyOf(response);
    if (data == null) throw this.notLacuna(response);
    return data as T;
  }

  /** Every page of a list. The query takes `$after`. */
  async *pages<Data, Node>(
    query: string,
    variables: object,
    listIn: (data: Data) => Connection<Node>,
  ): AsyncGenerator<Node[]> {
    for (let after: string | null = null, more = true; more;) {
      const { nodes, pageInfo }: Connection<Node> = listIn(await this.graphql(query, { ...variables, after }));
      yield nodes;
      ({ hasNextPage: more, endCursor: after } = pageInfo);
    }
  }

  async all<Data, Node>(query: string, variables: object, listIn: (data: Data) => Connection<Node>): Promise<Node[]> {
    const nodes: Node[] = [];
    for await (const page of this.pages(query, variables, listIn)) nodes.push(...page);
    return nodes;
  }

  async *download(path: string): AsyncGenerator<Uint8Array> {
    const response = await this.sendPatiently(path);
    if (response.statusCode !== 200) await this.replyOf(response);
    try {
      yield* response;
    } catch (error) {
      throw this.unavailable(error);
    }
  }

  async upload<T>(path: string, options: object, file: AsyncIterable<Uint8Array>): Promise<T> {
    const boundary = randomUUID();
    const part = (field: string): string => `--${boundary}\r\nContent-Disposition: form-data; ${field}\r\n\r\n`;
    async function* content(): AsyncGenerator<string | Uint8Array> {
      yield `${part('name="options"')}${JSON.stringify(options)}\r\n${part('name="file"; filename="upload"')}`;
      yield* file;
      yield `\r\n--${boundary}--\r\n`;
    }
    const type = `multipart/form-data; boundary=${boundary}`;
    return (await this.replyOf(await this.send(path, { type, content: content() }))) as T;
  }

  /** A request refused for its rate has done nothing, so it is safe to send again. */
  private async sendPatiently(path: string, body?: Body): Promise<IncomingMessage> {
    for (let retries = 0; ; retries++) {
      const response = await this.send(path, body);
      if (response.statusCode !== 429 || retries === RATE_LIMIT_RETRIES) return response;
      response.resume();
      await sleep(1000 * Math.min(Number(response.headers['retry-after']) || 1, 60));
    }
  }

  private send(path: string, body?: Body): Promise<IncomingMessage> {
    const { url, key } = this.server;
    return new Promise((resolve, reject) => {
      const request = (url.protocol === 'https:' ? https : http).request(new URL(path, url), {
        method: body ? 'POST' : 'GET',
        headers: { ...(key && { authorization: `Bearer ${key}` }), ...(body && { 'content-type': body.type }) },
        timeout: SILENCE_SECONDS * 1000,
      });
      request.on('response', resolve);
      request.on('timeout', () => request.destroy(new Error(`silent for ${SILENCE_SECONDS} s`)));
      request.on('error', (error) => reject(this.unavailable(error)));
      if (typeof body?.content !== 'object') return void request.end(body?.content);
      const source = Readable.from(body.content).on('error', (error) => {
        reject(error);
        request.destroy();
      });
      source.pipe(request);
    });
  }

  private async replyOf(response: IncomingMessage): Promise<Reply> {
    const body = await text(response).catch((error) => Promise.reject(this.unavailable(error)));
    let reply: Reply;
    try {
      reply = { ...JSON.parse(body) };
    } catch {
      throw this.notLacuna(response);
    }
    const first = reply.errors?.[0];
    const { code, message } = first ? { ...first, ...first.extensions } : { ...reply.error };
    if (code === 'UNAUTHENTICATED') throw new CommandFailure(code, this.keyAdvice());
    if (message) throw new CommandFailure(code ?? 'UNAVAILABLE', inFlagTerms(message));
    if (Number(response.statusCode) >= 300) throw this.notLacuna(response);
    return reply;
  }

  private keyAdvice(): string {
    const { url, key, keySource } = this.server;
    return key
      ? `The server at ${url.origin} does not accept the key in ${keySource}. Set LACUNA_KEY to one of its keys that is not revoked.`
      : `The server at ${url.origin} needs a key, and there is none in ${keySource}. Set LACUNA_KEY, or LACUNA_DATA_DIR to the server's data folder.`;
  }

  private unavailable(error: unknown): CommandFailure {
    const { code, message } = error as NodeJS.ErrnoException;
    const { origin } = this.server.url;
    return new CommandFailure(
      'UNAVAILABLE',
      code === 'ECONNRESET' || code === 'EPIPE'
        ? `The server at ${origin} closed the connection before it had answered. See its log, and whether the command took effect.`
        : `Cannot reach a server at ${origin} (${code ?? message}). Start one with "lacuna serve", or set LACUNA_URL.`,
    );
  }

  private notLacuna({ statusCode, headers }: IncomingMessage): CommandFailure {
    const status = `HTTP ${statusCode}${headers.location ? ` to ${headers.location}` : ''}`;
    return new CommandFailure(
      'UNAVAILABLE',
      `${this.server.url.href} did not answer as a Lacuna server does (${status}). Check LACUNA_URL.`,
    );
  }
}

export function connect(env: NodeJS.ProcessEnv = process.env): Client {
  return new Client(locateServer(env));
}
