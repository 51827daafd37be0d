import { coerceInputValue, type GraphQLInputObjectType } from 'graphql';
import { badInput } from '../../../coverage/errors.js';
import { type PopulationRequest, previewPopulation, setPopulation } from '../../populations/set.js';
import { buildApiSchema } from '../executable-schema.js';
import { cleanArguments } from '../guards/arguments.js';
import { warningsOf } from '../resolvers/populations.js';
import { withParts } from './multipart.js';
import type { Route } from './route.js';

let inputType: GraphQLInputObjectType | undefined;

/** The options are a `PopulationSetInput`, and are checked as one. Without tables, the one file is the table. */
function requestOf(dataset: string, json: unknown): PopulationRequest {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) throw badInput('options must be an object.');
  inputType ??= buildApiSchema().getType('PopulationSetInput') as GraphQLInputObjectType;
  const given = { source: '', tables: [{ file: 0 }], ...json, dataset };
  const input = coerceInputValue(given, inputType, (path, _value, { message }) => {
    throw badInput(`${['options', ...path].join('.')}: ${message}`);
  });
  const fields = Object.values(inputType.getFields());
  return cleanArguments(input as Record<string, unknown>, fields) as unknown as PopulationRequest;
}

export const populationRoutes: Route[] = [
  {
    method: 'post',
    path: '/datasets/:name/populations',
    role: 'EXPERT',
    async handle(request, response, context) {
      const answer = await withParts(
        request,
        (json) => requestOf(request.params.name, json),
        async (files, input) => {
          const population = await setPopulation(context, context.key.name, input, files);
          return { id: population.id, number: population.number, warnings: await warningsOf(context, population) };
        },
      );
      response.status(201).json(answer);
    },
  },
  {
    method: 'post',
    path: '/datasets/:name/population-previews',
    role: 'EXPERT',
    async handle(request, response, context) {
      const preview = await withParts(
        request,
        (json) => requestOf(request.params.name, json),
        (files, input) => previewPopulation(context, input, files),
      );
      response.json(preview);
    },
  },
];
