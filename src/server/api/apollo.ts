import { ApolloServer, HeaderMap } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import express, { type RequestHandler } from 'express';
import type { DocumentNode, GraphQLFormattedError, GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import { forgetOnErasure } from '../datasets/forgetting.js';
import type { Verdict } from '../receipts/repeatable-request.js';
import { log } from '../runtime/log.js';
import { settings } from '../runtime/settings.js';
import type { Context } from './context.js';
import { formatGraphQLError } from './errors.js';
import { checkOperation, isMutation } from './guards/operation.js';

/** Read as Apollo reads it. Express's own parser stops at a thousand parameters, and would miss a query after them. */
function operationInUrl(url: string): { query: string | null; variables?: unknown } {
  const parameters = new URLSearchParams(/\?[^#]*/.exec(url)?.[0]);
  const query = parameters.get('query');
  try {
    return { query, variables: JSON.parse(String(parameters.get('variables'))) };
  } catch {
    // Apollo describes what is wrong with them.
    return { query };
  }
}

/** As Apollo's own store of validated queries, but for being emptied on an erasure: a query can hold data as literals. */
function forgetfulDocumentStore(): NonNullable<ConstructorParameters<typeof ApolloServer>[0]['documentStore']> {
  const documents = new LRUCache<string, DocumentNode>({
    maxSize: 2 ** 20,
    sizeCalculation: ({ loc }) => (loc?.end ?? 0) + 1,
  });
  forgetOnErasure(() => documents.clear());
  return {
    get: async (key) => documents.get(key),
    set: async (key, document) => void documents.set(key, document),
    delete: async (key) => documents.delete(key),
  };
}

interface HttpAnswer {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly text: string;
}

function judge({ text }: HttpAnswer): Verdict {
  const { errors = [] }: { errors?: GraphQLFormattedError[] } = JSON.parse(text);
  const codes = errors.map(({ extensions }) => extensions?.code);
  if (codes.includes('UNAVAILABLE') || codes.includes('INTERNAL_SERVER_ERROR')) return 'PASSING';
  return codes.length > 0 ? 'REFUSED' : 'COMPLETE';
}

/** Answers a mutation that has an Idempotency-Key, and passes on anything else. */
function repeatableMutations(apollo: ApolloServer<Context>): RequestHandler {
  return async (request, response, next) => {
    const context: Context = response.locals.context;
    const { query, variables, operationName } = request.body;
    if (!context.repeatable || typeof query !== 'string' || !isMutation(query, operationName || undefined))
      return next();
    const execute = async (): Promise<HttpAnswer> => {
      context.startOver();
      const given = new HeaderMap(Object.entries(request.headers).map(([name, value]) => [name, String(value)]));
      const { status, headers, body } = await apollo.executeHTTPGraphQLRequest({
        httpGraphQLRequest: { method: 'POST', headers: given, search: '', body: request.body },
        context: async () => context,
      });
      if (body.kind !== 'complete') throw new Error('A mutation was answered in parts.');
      return { status: status ?? 200, headers: Object.fromEntries(headers), text: body.string };
    };
    const content = { query, variables: variables ?? {}, operationName: operationName || null };
    const { status, headers, text } = await context.repeatable.answer(content, execute, judge);
    response.status(status).set(headers).send(text);
  };
}

/** The handlers of /graphql over HTTP, for a request whose context is in `response.locals`. */
export async function graphqlHandlers(schema: GraphQLSchema): Promise<RequestHandler[]> {
  const apollo = new ApolloServer<Context>({
    schema,
    introspection: true,
    documentStore: forgetfulDocumentStore(),
    formatError: (_, error) => formatGraphQLError(error),
    includeStacktraceInErrorResponses: false,
    // A key travels in a header, never in a cookie, so a forged request carries none.
    csrfPrevention: false,
    // A query that is known only by its hash would pass the guards unseen.
    persistedQueries: false,
    stopOnTerminationSignals: false,
    logger: log,
    plugins: [
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
  await apollo.start();
  const guard: RequestHandler = (request, _, next) => {
    request.body ??= {};
    const { query, variables } = request.method === 'POST' ? request.body : operationInUrl(request.url);
    if (typeof query === 'string') checkOperation(schema, query, variables);
    next();
  };
  return [
    express.json({ limit: settings().maxBodyBytes }),
    guard,
    repeatableMutations(apollo),
    expressMiddleware(apollo, { context: async ({ res }) => res.locals.context }),
  ];
}
