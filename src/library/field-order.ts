/** Puts the named fields first. Programs may read JSON in the order of a release, so later fields go after those. */
export function leadWith<Fields extends object>(names: readonly string[], fields: Fields): Fields {
  return { ...Object.fromEntries(names.filter((name) => name in fields).map((name) => [name, undefined])), ...fields };
}
