// Limits on the shape of an operation. They come before validation, which is itself slow on some shapes, and they
// serve HTTP and WebSocket alike. What is merely invalid passes here, for validation to describe.
import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  getOperationAST,
  getNamedType,
  type GraphQLNamedType,
  type GraphQLSchema,
  isAbstractType,
  isObjectType,
  Kind,
  type NamedTypeNode,
  type OperationDefinitionNode,
  parse,
  type SelectionSetNode,
  valueFromASTUntyped,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { limitExceeded } from '../../../coverage/errors.js';
import { forgetOnErasure } from '../../datasets/forgetting.js';
import { describeLimit, type NumberSetting, settings } from '../../runtime/settings.js';
import { MAX_PAGE_SIZE } from '../pagination.js';

/** Validation compares each pair of fields that share a name and a parent. */
const MAX_REPEATS = 100;

/** Fields with their fragments spelt out, which can be exponentially more than the tokens. */
const MAX_FIELDS_PER_TOKEN = 5;

const documents = new LRUCache<string, DocumentNode>({
  maxSize: 2 ** 20,
  sizeCalculation: (_, source) => source.length + 1,
});

// A query can hold data as literals.
forgetOnErasure(() => documents.clear());

type Parent = GraphQLNamedType | null | undefined;

/** The fields that share a name in the answer, each with the type that it was asked of. */
type Namesakes = { node: FieldNode; parent: Parent }[];

function refuse(what: string, limit: NumberSetting, remedy: string): never {
  throw limitExceeded(`The query ${what} than the limit of ${describeLimit(limit)}. ${remedy}`);
}

function parseWithinLimit(source: string): DocumentNode | undefined {
  try {
    const document = documents.get(source) ?? parse(source, { maxTokens: settings().maxQueryTokens, noLocation: true });
    documents.set(source, document);
    return document;
  } catch (error) {
    if (error instanceof RangeError) refuse('is nested deeper', 'maxQueryDepth', 'Flatten it.');
    if (/tokens\. Parsing aborted/.test(String(error)))
      refuse('has more tokens', 'maxQueryTokens', 'Pass large inputs as variables.');
    return undefined;
  }
}

function byParent(namesakes: Namesakes): { parent: Parent; nodes: FieldNode[] }[] {
  return [...new Set(namesakes.map(({ parent }) => parent))].map((parent) => ({
    parent,
    nodes: namesakes.filter((one) => one.parent === parent).map(({ node }) => node),
  }));
}

/** Walks one document, with its fragments spelt out. */
class Survey {
  private readonly fragments: Map<string, FragmentDefinitionNode>;
  private readonly spreading = new Set<string>();
  private variables: Record<string, unknown> = {};
  private steps = 0;
  private aliases = 0;
  private cost = 0;

  constructor(
    private readonly schema: GraphQLSchema,
    document: DocumentNode,
  ) {
    this.fragments = new Map(
      document.definitions.flatMap((node) => (node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : [])),
    );
  }

  operation(node: OperationDefinitionNode, given: Record<string, unknown>): void {
    this.cost = 0;
    this.variables = Object.fromEntries(
      (node.variableDefinitions ?? []).map(({ variable: { name }, defaultValue }) => [
        name.value,
        given[name.value] ?? (defaultValue && valueFromASTUntyped(defaultValue)),
      ]),
    );
    this.selections([node.selectionSet], this.schema.getRootType(node.operation), 1, 1);
  }

  /** `times` is how often these selections are resolved, and `pageSize` the size of the page that they are on. */
  selections(sets: readonly SelectionSetNode[], type: Parent, depth: number, times: number, pageSize = 1): void {
    if (depth > settings().maxQueryDepth) refuse('is nested deeper', 'maxQueryDepth', 'Flatten it.');
    const fields = new Map<string, Namesakes>();
    for (const set of sets) this.collect(set, type, fields);
    for (const { parent, nodes } of [...fields.values()].flatMap(byParent)) {
      const [{ name, arguments: given }] = nodes;
      const field = isObjectType(parent) ? parent.getFields()[name.value] : undefined;
      const children = nodes.flatMap(({ selectionSet }) => selectionSet ?? []);
      if (children.length === 0) continue;
      const objects = name.value === 'nodes' || name.value === 'edges' ? times * pageSize : times;
      this.cost += objects;
      if (this.cost > settings().maxQueryCost)
        refuse('could return more objects', 'maxQueryCost', 'Lower "first" on its nested lists.');
      const first = given?.find((argument) => argument.name.value === 'first');
      const size =
        (first && valueFromASTUntyped(first.value, this.variables)) ??
        field?.args.find((arg) => arg.name === 'first')?.defaultValue;
      this.selections(
        children,
        field && getNamedType(field.type),
        depth + 1,
        objects,
        Math.min(MAX_PAGE_SIZE, Math.max(1, Number(size) || 1)),
      );
    }
  }

  private collect({ selections }: SelectionSetNode, parent: Parent, fields: Map<string, Namesakes>): void {
    for (const node of selections) {
      if (++this.steps > MAX_FIELDS_PER_TOKEN * settings().maxQueryTokens) {
        refuse('has, with its fragments spelt out, more tokens', 'maxQueryTokens', 'Spread fewer fragments.');
      }
      if (node.kind === Kind.FIELD) this.add(node, parent, fields);
      else if (node.kind === Kind.INLINE_FRAGMENT) this.collect(node.selectionSet, this.narrow(parent, node), fields);
      else this.spread(node.name.value, parent, fields);
    }
  }

  /** Under an interface, only a fragment's condition says whose fields these are, and so how large their pages. */
  private narrow(parent: Parent, { typeCondition }: { typeCondition?: NamedTypeNode }): Parent {
    return isAbstractType(parent) && typeCondition ? this.schema.getType(typeCondition.name.value) : parent;
  }

  private add(node: FieldNode, parent: Parent, fields: Map<string, Namesakes>): void {
    if (node.alias && ++this.aliases > settings().maxQueryAliases)
      refuse('has more aliases', 'maxQueryAliases', 'Split it.');
    const { value: name } = node.alias ?? node.name;
    const namesakes = fields.get(name) ?? [];
    fields.set(name, namesakes);
    if (namesakes.push({ node, parent }) > MAX_REPEATS)
      throw limitExceeded(`The query repeats "${name}" more than ${MAX_REPEATS} times. Ask once.`);
  }

  private spread(name: string, parent: Parent, fields: Map<string, Namesakes>): void {
    const fragment = this.fragments.get(name);
    if (!fragment || this.spreading.has(name)) return;
    this.spreading.add(name);
    this.collect(fragment.selectionSet, this.narrow(parent, fragment), fields);
    this.spreading.delete(name);
  }
}

export function checkOperation(schema: GraphQLSchema, source: string, variables: unknown): void {
  const document = parseWithinLimit(source);
  if (!document) return;
  const [operations, fragments] = [new Survey(schema, document), new Survey(schema, document)];
  for (const node of document.definitions) {
    if (node.kind === Kind.OPERATION_DEFINITION) operations.operation(node, Object(variables));
    // Validation also reads fragments that nothing spreads.
    if (node.kind === Kind.FRAGMENT_DEFINITION) fragments.selections([node.selectionSet], undefined, 1, 0);
  }
}

export function isMutation(source: string, operationName?: string): boolean {
  const document = parseWithinLimit(source);
  return document !== undefined && getOperationAST(document, operationName)?.operation === 'mutation';
}
