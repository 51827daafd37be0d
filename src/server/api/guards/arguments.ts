import {
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLInputType,
  getNullableType,
  isInputObjectType,
  isListType,
} from 'graphql';
import { badInput } from '../../../coverage/errors.js';

/** Postgres stores neither a NUL nor half of a surrogate pair. */
export function checkText(text: string, field: string): string {
  if (/[\0\p{Cs}]/u.test(text)) throw badInput(`${field} holds a NUL or a broken character. Remove it.`);
  return text;
}

function cleanValue(value: unknown, type: GraphQLInputType, path: string): unknown {
  const inner = getNullableType(type);
  if (isListType(inner))
    return (value as unknown[]).map((item, at) => cleanValue(item, inner.ofType, `${path}[${at}]`));
  if (isInputObjectType(inner))
    return cleanArguments(value as Record<string, unknown>, Object.values(inner.getFields()), `${path}.`);
  return typeof value === 'string' ? checkText(value, path) : value;
}

/** Makes null the same as left out, at any depth, so that no resolver has to tell them apart, and checks all text. */
export function cleanArguments(
  given: Record<string, unknown>,
  fields: readonly (GraphQLArgument | GraphQLInputField)[],
  prefix = '',
): Record<string, unknown> {
  const cleaned: Record<string, unknown> = {};
  for (const { name, type, defaultValue } of fields) {
    const value = given[name] ?? defaultValue;
    if (value != null) cleaned[name] = cleanValue(value, type, prefix + name);
  }
  return cleaned;
}
