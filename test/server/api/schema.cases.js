import { readFileSync } from 'node:fs';
import {
  buildClientSchema,
  buildSchema,
  findBreakingChanges,
  findDangerousChanges,
  getIntrospectionQuery,
  isEnumType,
  isSpecifiedScalarType,
} from 'graphql';
import { auditServer } from 'graphql-http';
import { describeWithRealData, realFile } from '../../support/real-data.js';
import { schema } from '../changes.js';

export function schemaCases(server) {
  test('every type, field, argument and enum value has a description', () => {
    const types = Object.values(schema.getTypeMap()).filter(
      (type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type),
    );
    const members = (type) => (isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {}));
    const parts = types.flatMap((type) => [
      type,
      ...members(type).flatMap((member) => [member, ...(member.args ?? [])]),
    ]);
    expect(parts.length).toBeGreaterThan(500);
    expect(parts.filter((part) => !part.description).map((part) => part.name)).toEqual([]);
  });

  test('the server serves schema.graphql, and introspection meets no guard', async () => {
    const served = buildClientSchema(
      await server.graphql(getIntrospectionQuery({ inputValueDeprecation: true, specifiedByUrl: true, oneOf: true })),
    );
    expect([...findBreakingChanges(schema, served), ...findBreakingChanges(served, schema)]).toEqual([]);
  });

  describeWithRealData('the core API', () => {
    test('is offered whole, with its defaults', () => {
      const core = buildSchema(readFileSync(realFile('../api.graphql'), 'utf8'));
      expect(findBreakingChanges(core, schema)).toEqual([]);
      expect(findDangerousChanges(core, schema).filter(({ type }) => type === 'ARG_DEFAULT_VALUE_CHANGE')).toEqual([]);
    });
  });

  test('the graphql-http audit passes, but where Apollo answers a bad document with 400', async () => {
    const fetchFn = (url, init = {}) => server.request(String(url).slice(server.url.length), init);
    const results = await auditServer({ url: `${server.url}/graphql`, fetchFn });
    expect(results.length).toBeGreaterThan(55);
    expect(results.filter(({ status }) => status !== 'ok').map(({ id }) => id)).toEqual(['572B', 'FDE2', '7B9B']);
  });
}
