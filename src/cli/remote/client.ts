import { randomUUID } from 'node:crypto';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { badInput, notFound } from '../../coverage/errors.js';
import { CommandFailure, inFlagTerms } from '../failure.js';
import { graphql } from '../generated/gql.js';
import type { TypedDocumentString } from '../generated/graphql.js';
import { note } from '../output/print.js';
import { locateServer, type ServerAddress } from './locate.js';

/** A server that sends nothing for this long is given up on, so that a pipeline does not hang. */
const SILENCE_SECONDS = 900;
const RATE_LIMIT_RETRIES = 10;
/** The seconds before each new attempt, when a request or its answer is lost. Together they outlast a restart. */
const PAUSES = [0.1, 0.5, 1, 2, 4, 8, 15];
const CUT_OFF = ['ECONNRESET', 'EPIPE'];
/** What a proxy, or the server itself, answers while the server or its database is away. */
const AWAY = [502, 503, 504];

/** How a server refuses an operation that needs a later schema than its own. */
const OUTDATED = /^(Cannot query field|Unknown (argument|type)) "|^Variable .* is not defined by type /;

/** `Node` came in the same release as Idempotency-Key. */
const PROBE = graphql(`
  query KeepsIdempotencyKeys {
    __type(name: "Node") {
      name
    }
  }
`);

/** What `graphql()` gives. */
export type Operation<Data, Variables> = TypedDocumentString<Data, Variables>;

export interface Connection<T> {
  readonly nodes: readonly T[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor?: string | null };
}

export interface UploadedFile {
  readonly name: string;
  /** Called again for each attempt. */
  read(): AsyncIterable<Uint8Array>;
}

interface Reply {
  readonly data?: unknown;
  readonly error?: { readonly code: string; readonly message: string };
  readonly errors?: readonly { readonly message: string; readonly extensions?: { readonly code?: string } }[];
}

interface Body {
  readonly type: string;
  readonly content: string | (() => AsyncIterable<string | Uint8Array>);
  /** Of a change. Every attempt carries the same one, so the server makes the change once. */
  readonly idempotencyKey?: string;
}

/** The request, or its answer, did not get through. */
class ConnectionFailure extends CommandFailure {
  constructor(
    message: string,
    readonly cutOff: boolean,
  ) {
    super('UNAVAILABLE', message);
  }
}

/** On node:http, because `fetch` cannot wait out a long import and refuses some ports. Follows no redirect. */
export class Client {
  /** Until something has answered at the address, a refused connection means that no server runs there. */
  private wasReached = false;
  private keepsKeys?: boolean;

  constructor(private readonly server: ServerAddress) {
    if (server.key && /[^ -~]/.test(server.key)) {
      throw badInput(`The key in ${server.keySource} has characters that no key has. Copy it again.`);
    }
  }

  graphql<Data, Variables>(operation: Operation<Data, Variables>, variables?: NoInfer<Variables>): Promise<Data> {
    const query = String(operation);
    const body = {
      type: 'application/json',
      content: JSON.stringify({ query, variables }),
      idempotencyKey: /^\s*mutation\b/.test(query) ? randomUUID() : undefined,
    };
    return this.exchange('graphql', body, async (response) => {
      const { data } = await this.replyOf(response);
      if (data == null) throw this.notLacuna(response);
      return data as Data;
    });
  }

  /** Every page of a list. The query takes `$after`. */
  async *pages<Data, Node, Variables>(
    query: Operation<Data, Variables>,
    variables: NoInfer<Variables>,
    listIn: (data: Data) => Connection<Node>,
  ): AsyncGenerator<readonly Node[]> {
    for (let after: string | null | undefined, more = true; more;) {
      const { nodes, pageInfo }: Connection<Node> = listIn(await this.graphql(query, { ...variables, after }));
      yield nodes;
      ({ hasNextPage: more, endCursor: after } = pageInfo);
    }
  }

  async all<Data, Node, Variables>(
    query: Operation<Data, Variables>,
    variables: NoInfer<Variables>,
    listIn: (data: Data) => Connection<Node>,
  ): Promise<Node[]> {
    const nodes: Node[] = [];
    for await (const page of this.pages(query, variables, listIn)) nodes.push(...page);
    return nodes;
  }

  async *download(path: string): AsyncGenerator<Uint8Array> {
    const response = await this.exchange(path, undefined, async (answer) => {
      if (answer.statusCode !== 200) await this.replyOf(answer);
      return answer;
    });
    try {
      yield* response;
    } catch (error) {
      throw this.unavailable(error);
    }
  }

  upload<T>(path: string, options: object, files: readonly UploadedFile[]): Promise<T> {
    const boundary = randomUUID();
    const part = (field: string): string => `--${boundary}\r\nContent-Disposition: form-data; ${field}\r\n\r\n`;
    async function* content(): AsyncGenerator<string | Uint8Array> {
      yield `${part('name="options"')}${JSON.stringify(options)}\r\n`;
      for (const file of files) {
        const name = Buffer.from(file.name).toString('hex').replace(/../g, '%$&');
        yield part(`name="file"; filename*=UTF-8''${name}`);
        yield* file.read();
        yield '\r\n';
      }
      yield `--${boundary}--\r\n`;
    }
    const type = `multipart/form-data; boundary=${boundary}`;
    const body = { type, content, idempotencyKey: randomUUID() };
    return this.exchange(path, body, async (response) => (await this.replyOf(response)) as T);
  }

  /** Release 0.1.0 would make a change twice. This is asked first, since an answer can be lost to an upgrade. */
  private async mayRepeatChanges(): Promise<boolean> {
    return (this.keepsKeys ??= (await this.graphql(PROBE)).__type !== null);
  }

  /** Sends a request and reads its answer, again if either is lost or the server asks for patience. */
  private async exchange<T>(
    path: string,
    body: Body | undefined,
    read: (response: IncomingMessage) => Promise<T>,
  ): Promise<T> {
    const pauses = body?.idempotencyKey && !(await this.mayRepeatChanges()) ? [] : [...PAUSES];
    for (let waits = RATE_LIMIT_RETRIES; ;) {
      try {
        const response = await this.send(path, body);
        this.wasReached = true;
        if (response.statusCode === 429 && waits-- > 0) {
          response.resume();
          await sleep(1000 * Math.min(Number(response.headers['retry-after']) || 1, 60));
          continue;
        }
        if (!AWAY.includes(Number(response.statusCode)) || pauses.length === 0) return await read(response);
        response.resume();
      } catch (error) {
        if (!(error instanceof ConnectionFailure)) throw error;
        this.wasReached ||= error.cutOff;
        if (!this.wasReached || pauses.length === 0) throw error;
      }
      if (pauses.length === PAUSES.length) note(`No answer from ${this.server.url.origin}. Trying again.`);
      await sleep(1000 * (pauses.shift() as number));
    }
  }

  private send(path: string, body?: Body): Promise<IncomingMessage> {
    const { url, key } = this.server;
    return new Promise((resolve, reject) => {
      const request = (url.protocol === 'https:' ? https : http).request(new URL(path, url), {
        method: body ? 'POST' : 'GET',
        headers: {
          ...(key && { authorization: `Bearer ${key}` }),
          ...(body && { 'content-type': body.type }),
          ...(body?.idempotencyKey && { 'idempotency-key': body.idempotencyKey }),
        },
        timeout: SILENCE_SECONDS * 1000,
      });
      request.on('response', resolve);
      request.on('timeout', () => {
        reject(new CommandFailure('UNAVAILABLE', `The server at ${url.origin} was silent for ${SILENCE_SECONDS} s.`));
        request.destroy();
      });
      request.on('error', (error) => reject(this.unavailable(error)));
      if (typeof body?.content !== 'function') return void request.end(body?.content);
      const source = Readable.from(body.content()).on('error', (error) => {
        reject(error);
        request.destroy();
      });
      request.on('close', () => source.destroy());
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
    if (code === 'UNAVAILABLE' && message && !message.includes('disk is full'))
      throw new ConnectionFailure(message, false);
    if (message && OUTDATED.test(message)) {
      throw new CommandFailure(
        'UNAVAILABLE',
        `The server at ${this.server.url.origin} runs an older Lacuna than this command. Upgrade it, or use the command of its version.`,
      );
    }
    if (message) throw new CommandFailure(code ?? 'UNAVAILABLE', inFlagTerms(message));
    if (Number(response.statusCode) >= 300) throw this.notLacuna(response);
    return reply;
  }

  private keyAdvice(): string {
    const { url, key, keySource } = this.server;
    return key
      ? `The server at ${url.origin} does not accept the key in ${keySource}. Set LACUNA_KEY to one of its keys that is neither revoked nor expired.`
      : `The server at ${url.origin} needs a key, and there is none in ${keySource}. Set LACUNA_KEY, or LACUNA_DATA_DIR to the server's data folder.`;
  }

  private unavailable(error: unknown): CommandFailure {
    const { code, message } = error as NodeJS.ErrnoException;
    const { origin } = this.server.url;
    const cutOff = CUT_OFF.includes(String(code));
    return new ConnectionFailure(
      cutOff || this.wasReached
        ? `The server at ${origin} closed the connection before it had answered. See its log, and whether the command took effect.`
        : `Cannot reach a server at ${origin} (${code ?? message}). Start one with "lacuna serve", or set LACUNA_URL.`,
      cutOff,
    );
  }

  private notLacuna({ statusCode, headers }: IncomingMessage): CommandFailure {
    if (statusCode === 413) {
      return new CommandFailure(
        'LIMIT_EXCEEDED',
        `A proxy at ${this.server.url.origin} refused this as too large (HTTP 413). Have its limit raised.`,
      );
    }
    const status = `HTTP ${statusCode}${headers.location ? ` to ${headers.location}` : ''}`;
    return new CommandFailure(
      'UNAVAILABLE',
      `${this.server.url.href} did not answer as a Lacuna server does (${status}). Check LACUNA_URL.`,
    );
  }
}

/** What an answer holds, such as a run that was asked for by its id. */
export function found<T>(value: T | null | undefined, what: string): T {
  if (value == null) throw notFound(`There is no ${what}.`);
  return value;
}

export function connect(env: NodeJS.ProcessEnv = process.env): Client {
  return new Client(locateServer(env));
}
