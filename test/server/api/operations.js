// Writes operations from the schema, so that a walk covers the fields that are added later.
import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isObjectType,
  isRequiredArgument,
} from 'graphql';
import { schema } from '../changes.js';

const fieldsOf = (type) => Object.values(type.getFields());

export const KINDS = ['query', 'mutation', 'subscription'];

export const objectTypes = Object.values(schema.getTypeMap()).filter(
  (type) => isObjectType(type) && !type.name.startsWith('__'),
);

/**
 * Arguments or input fields as text: those that are required or have a value in `given`, and the way down to `slot`.
 * `given` is by name, and `slot` is `{ path, value }`.
 */
export function argumentsText(inputs, given = {}, slot = undefined) {
  const valueOf = ({ name, type }, inner) => {
    const nullable = getNullableType(type);
    if (inner?.path.length === 0) return JSON.stringify(inner.value);
    if (!inner && name in given) return given[name];
    if (isListType(nullable)) return inner ? valueOf({ name, type: nullable.ofType }, inner) : '[]';
    if (isEnumType(nullable)) return nullable.getValues()[0].name;
    if (isInputObjectType(nullable)) return `{ ${argumentsText(fieldsOf(nullable), given, inner)} }`;
    return nullable.name === 'Int' ? '1' : '"x"';
  };
  return inputs
    .flatMap((input) => {
      const inner = slot?.path[0] === input.name ? { ...slot, path: slot.path.slice(1) } : undefined;
      return inner || isRequiredArgument(input) ? `${input.name}: ${valueOf(input, inner)}` : [];
    })
    .join(', ');
}

/** A field with its arguments. What is selected under it is left to the caller. */
export function callOf(field, given, slot) {
  const text = argumentsText(field.args, given, slot);
  return text ? `${field.name}(${text})` : field.name;
}

export const leafOr = (field, selection) => (isLeafType(getNamedType(field.type)) ? '' : `{ ${selection} }`);

/** The way to each argument, at any depth, that names a record or a dataset. */
export function referencesIn(inputs) {
  return inputs.flatMap(({ name, type }) => {
    const named = getNamedType(type);
    if (isInputObjectType(named)) return referencesIn(fieldsOf(named)).map((path) => [name, ...path]);
    return named.name === 'ID' || /^datasets?$/.test(name) ? [[name]] : [];
  });
}

/** By type name, the shortest chain of fields that leads to it from Query. */
export function pathsFromQuery(isOpen) {
  const paths = new Map([['Query', []]]);
  for (const [name, path] of paths) {
    for (const field of fieldsOf(schema.getType(name)).filter(isOpen)) {
      const type = getNamedType(field.type);
      if (!isLeafType(type) && !isAbstractType(type) && !paths.has(type.name)) paths.set(type.name, [...path, field]);
    }
  }
  return paths;
}
