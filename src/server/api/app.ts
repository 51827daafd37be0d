import { setMaxListeners } from 'node:events';
import cors from 'cors';
import express, { type ErrorRequestHandler, type Express, type RequestHandler } from 'express';
import type { GraphQLSchema } from 'graphql';
import { requireAllDatasets, requireRole } from '../access/roles.js';
import { badInput, limitExceeded, notFound } from '../../coverage/errors.js';
import { RepeatableRequest } from '../receipts/repeatable-request.js';
import { log } from '../runtime/log.js';
import { requestSeconds } from '../runtime/metrics.js';
import { describeLimit, settings } from '../runtime/settings.js';
import { graphqlHandlers } from './apollo.js';
import { Context, type Services } from './context.js';
import { publicError, RateLimited } from './errors.js';
import { checkText } from './guards/arguments.js';
import { admit } from './guards/rate.js';
import { startHousekeeping } from './housekeeping.js';
import { keyedRoutes } from './routes/index.js';
import { healthRouter } from './routes/operations.js';
import { pagesRouter } from './routes/pages.js';
import type { Route } from './routes/route.js';

const SECURITY_HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:; " +
    "worker-src 'self' blob:; frame-src 'self' blob:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
};

/** Records the route's pattern and never its URL, which can hold a query with data values. */
const observe: RequestHandler = (request, response, next) => {
  const started = performance.now();
  response.set(SECURITY_HEADERS).on('close', () => {
    const milliseconds = performance.now() - started;
    const labels = {
      method: request.method,
      route: String(request.route?.path ?? 'other'),
      status: response.statusCode,
    };
    requestSeconds.observe(labels, milliseconds / 1000);
    const { context } = response.locals;
    log[context || labels.status >= 400 ? 'info' : 'debug'](
      { ...labels, author: context?.key.name, milliseconds: Math.round(milliseconds) },
      'Request',
    );
  });
  next();
};

/** Comes before the body is read, so that a stranger's upload costs nothing. */
function requireKey(services: Services, { role, allDatasets }: Pick<Route, 'role' | 'allDatasets'>): RequestHandler {
  return async (request, response, next) => {
    const over = new AbortController();
    const abort = (): void => over.abort('over');
    setMaxListeners(0, over.signal);
    services.stopping.addEventListener('abort', abort);
    response.set('Cache-Control', 'no-store').on('close', () => {
      services.stopping.removeEventListener('abort', abort);
      abort();
    });
    const { key, secret, erasure } = await admit(services, request.headers.authorization, request.socket.remoteAddress);
    const idempotencyKey = request.method === 'POST' ? request.get('Idempotency-Key') : undefined;
    const repeatable =
      idempotencyKey === undefined ? undefined : new RepeatableRequest(services.db, secret, idempotencyKey, erasure);
    response.locals.context = new Context(services, key, over.signal, repeatable);
    requireRole(key, role);
    if (allDatasets) requireAllDatasets(key);
    for (const [name, value] of Object.entries(request.params)) checkText(String(value), `The URL's ${name}`);
    next();
  };
}

/** Express and its body parser mark the client's mistakes with a 4xx status. */
function fromExpress(error: { status?: number; type?: string; message?: string }): unknown {
  if (error.type === 'entity.too.large') {
    return limitExceeded(
      `The request has more bytes than the limit of ${describeLimit('maxBodyBytes')}. Send a large file to the upload route.`,
    );
  }
  if (error.status === 404) return notFound('There is no such page.');
  return error.status && error.status < 500 ? badInput(`The request cannot be read: ${error.message}`) : error;
}

const answerError: ErrorRequestHandler = (error, request, response, _next) => {
  if (response.headersSent) {
    if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') log.error({ error }, 'A download broke off');
    // Cutting the connection keeps part of a list from passing for the whole.
    return void response.destroy();
  }
  const { status, code, message } = publicError(fromExpress(error));
  if (error instanceof RateLimited) response.set('Retry-After', String(error.retryAfterSeconds));
  if (status === 401) response.set('WWW-Authenticate', 'Bearer');
  response.removeHeader('Content-Disposition');
  response.status(status).type('json');
  response.json(
    request.path === '/graphql' ? { errors: [{ message, extensions: { code } }] } : { error: { code, message } },
  );
};

export async function createApp(services: Services, schema: GraphQLSchema): Promise<Express> {
  await startHousekeeping(services);
  const app = express().disable('x-powered-by').disable('etag').use(observe);
  const origin = [...settings().corsOrigins];
  if (origin.length > 0) app.use(cors({ origin, maxAge: 600, exposedHeaders: ['Content-Disposition', 'Retry-After'] }));
  app.use(healthRouter(services), pagesRouter());
  app.all('/graphql', requireKey(services, { role: 'VIEWER' }), ...(await graphqlHandlers(schema)));
  for (const { method, path, handle, ...needs } of keyedRoutes) {
    app[method]<Record<string, string>>(path, requireKey(services, needs), (request, response) =>
      handle(request, response, response.locals.context),
    );
  }
  app.use((request) => {
    throw notFound(`There is no route for this ${request.method} request. The API is at /graphql.`);
  });
  return app.use(answerError);
}
