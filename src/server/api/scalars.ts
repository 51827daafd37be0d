import { GraphQLError, GraphQLScalarType, Kind, print, type ValueNode } from 'graphql';

function parseCount(value: unknown): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
  throw new GraphQLError(`A Count is a whole number from 0 to 2^53 - 1, not ${JSON.stringify(value)}.`);
}

function parseBigCount(value: unknown): bigint {
  if (
    (typeof value === 'string' && /^\d{1,10000}$/.test(value)) ||
    (Number.isSafeInteger(value) && Number(value) >= 0)
  ) {
    return BigInt(value as string | number);
  }
  throw new GraphQLError(`A BigCount is a string of decimal digits, not ${JSON.stringify(value)}.`);
}

function parseDateTime(value: unknown): Date {
  const day = /^([1-9]\d{3}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/.exec(String(value))?.[1];
  const time = new Date(String(value));
  // A date alone is midnight UTC. JavaScript would take 30 February for a day in March.
  if (day && !Number.isNaN(time.getTime()) && new Date(day).toISOString().startsWith(day)) return time;
  throw new GraphQLError(`A DateTime is like "2026-01-31T12:00:00Z", not ${JSON.stringify(value)}.`);
}

const textOf = (node: ValueNode): string => (node.kind === Kind.STRING ? node.value : print(node));

/** Places an error at the literal, so that its location names the field. */
function atLiteral<Value>(parse: (node: ValueNode) => Value): (node: ValueNode) => Value {
  return (node) => {
    try {
      return parse(node);
    } catch (error) {
      throw new GraphQLError((error as Error).message, { nodes: node });
    }
  };
}

export const scalars = {
  Count: new GraphQLScalarType({
    name: 'Count',
    serialize: (value) => parseCount(Number(value)),
    parseValue: parseCount,
    parseLiteral: atLiteral((node) => parseCount(node.kind === Kind.INT ? Number(node.value) : textOf(node))),
  }),
  BigCount: new GraphQLScalarType({
    name: 'BigCount',
    serialize: String,
    parseValue: parseBigCount,
    parseLiteral: atLiteral((node) => parseBigCount(textOf(node))),
  }),
  DateTime: new GraphQLScalarType({
    name: 'DateTime',
    serialize: (value) => (value as Date).toISOString(),
    parseValue: parseDateTime,
    parseLiteral: atLiteral((node) => parseDateTime(textOf(node))),
  }),
};
