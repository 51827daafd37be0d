import { readFileSync } from 'node:fs';
import { makeExecutableSchema } from '@graphql-tools/schema';
import {
  defaultFieldResolver,
  getDirectiveValues,
  getNullableType,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
  type GraphQLSchema,
  isListType,
  isObjectType,
} from 'graphql';
import { requireAllDatasets, requireRole } from '../access/roles.js';
import type { Role } from '../db/generated/client.js';
import type { Context } from './context.js';
import { cleanArguments } from './guards/arguments.js';
import { resolvers } from './resolvers/index.js';

type Field = GraphQLField<unknown, Context>;
type Resolver = GraphQLFieldResolver<unknown, Context>;

function withCleanArguments(field: Field, resolve: Resolver): Resolver {
  return (source, args, context, info) => resolve(source, cleanArguments(args, field.args), context, info);
}

function withItemsCounted(resolve: Resolver): Resolver {
  return (source, args, context, info) => {
    const count = (items: unknown): unknown => {
      context.spend((items as unknown[] | null)?.length ?? 0);
      return items;
    };
    context.spend(0);
    const items = resolve(source, args, context, info);
    return items instanceof Promise ? items.then(count) : count(items);
  };
}

/** A root field that names no role stops the server from starting, rather than being open to all. */
function withRole(schema: GraphQLSchema, field: Field, resolve: Resolver): Resolver {
  const directive = schema.getDirective('requiresRole');
  const role = directive && field.astNode && (getDirectiveValues(directive, field.astNode)?.role as Role | undefined);
  if (!role) throw new Error(`The root field ${field.name} needs @requiresRole.`);
  const allDatasets = field.astNode?.directives?.some(({ name }) => name.value === 'requiresAllDatasets');
  return (source, args, context, info) => {
    requireRole(context.key, role);
    if (allDatasets) requireAllDatasets(context.key);
    return resolve(source, args, context, info);
  };
}

function asMutation(resolve: Resolver): Resolver {
  return async (source, args, context, info) => {
    context.repeatable?.beginPart(String(info.path.key));
    const payload = await resolve(source, args, context, info);
    // What was read before a write may be stale after it.
    context.refresh();
    return payload;
  };
}

function guarded(schema: GraphQLSchema, type: GraphQLObjectType, field: Field, resolver: Resolver): Resolver {
  let resolve = resolver;
  if (field.args.length > 0) resolve = withCleanArguments(field, resolve);
  if (isListType(getNullableType(field.type))) resolve = withItemsCounted(resolve);
  if (type.name === 'Mutation') resolve = asMutation(resolve);
  return ['Query', 'Mutation', 'Subscription'].includes(type.name) ? withRole(schema, field, resolve) : resolve;
}

/** The guards live in the schema itself, so that no transport can go round them. */
export function buildApiSchema(): GraphQLSchema {
  const typeDefs = readFileSync(new URL('../../../schema.graphql', import.meta.url), 'utf8');
  const schema = makeExecutableSchema({ typeDefs, resolvers });
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith('__')) continue;
    for (const field of Object.values(type.getFields()) as Field[]) {
      // A subscription that comes over HTTP is resolved once, without subscribing.
      field.resolve = guarded(schema, type, field, field.resolve ?? defaultFieldResolver);
      field.subscribe &&= guarded(schema, type, field, field.subscribe);
    }
  }
  return schema;
}
