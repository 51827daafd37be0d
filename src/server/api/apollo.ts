import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import express, { type RequestHandler } from 'express';
import type { GraphQLSchema } from 'graphql';
import { log } from '../runtime/log.js';
import { settings } from '../runtime/settings.js';
import type { Context } from './context.js';
import { formatGraphQLError } from './errors.js';
import { checkOperation } from './guards/operation.js';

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

/** The handlers of /graphql over HTTP, for a request whose context is in `response.locals`. */
export async function graphqlHandlers(schema: GraphQLSchema): Promise<RequestHandler[]> {
  const apollo = new ApolloServer<Context>({
    schema,
    introspection: true,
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
    expressMiddleware(apollo, { context: async ({ res }) => res.locals.context }),
  ];
}
