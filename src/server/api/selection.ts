import {
  type FieldNode,
  getDirectiveValues,
  GraphQLIncludeDirective,
  type GraphQLResolveInfo,
  GraphQLSkipDirective,
  Kind,
  type SelectionSetNode,
} from 'graphql';

function fieldsIn(set: SelectionSetNode | undefined, info: GraphQLResolveInfo): FieldNode[] {
  return (set?.selections ?? []).flatMap((node) => {
    if (getDirectiveValues(GraphQLSkipDirective, node, info.variableValues)?.if === true) return [];
    if (getDirectiveValues(GraphQLIncludeDirective, node, info.variableValues)?.if === false) return [];
    if (node.kind === Kind.FIELD) return [node];
    return fieldsIn((node.kind === Kind.INLINE_FRAGMENT ? node : info.fragments[node.name.value]).selectionSet, info);
  });
}

/** How many times the answer holds the field at this path below the one being resolved. Aliases can repeat it. */
export function timesSelected(info: GraphQLResolveInfo, ...path: string[]): number {
  const count = (parents: readonly FieldNode[], [name, ...rest]: string[]): number => {
    if (name === undefined) return 1;
    const fields = parents.flatMap(({ selectionSet }) => fieldsIn(selectionSet, info));
    const wanted = fields.filter((field) => field.name.value === name);
    const keyOf = (field: FieldNode): string => (field.alias ?? field.name).value;
    let times = 0;
    for (const key of new Set(wanted.map(keyOf))) {
      times += count(
        wanted.filter((field) => keyOf(field) === key),
        rest,
      );
    }
    return times;
  };
  return count(info.fieldNodes, path);
}
