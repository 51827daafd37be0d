/** Another machine or release may round otherwise, and a far tail is the exponential of a long sum. */
const RELATIVE = 1e-6;
const ABSOLUTE = 1e-12;

/** Whether two JSON values are the same. Whole numbers must be equal, and others nearly so. */
export function agree(one: unknown, other: unknown): boolean {
  if (typeof one === 'number' && typeof other === 'number') {
    if (Number.isSafeInteger(one) && Number.isSafeInteger(other)) return one === other;
    return Math.abs(one - other) <= ABSOLUTE + RELATIVE * Math.abs(other);
  }
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return one === other;
  const [a, b] = [one, other] as Record<string, unknown>[];
  return Array.isArray(a) === Array.isArray(b) && Object.keys({ ...a, ...b }).every((key) => agree(a[key], b[key]));
}

/** The names of what was computed that the report states otherwise, or not at all. */
export function disagreements(computed: object, stated: object): string[] {
  return Object.entries(computed).flatMap(([name, value]) => (agree(value, Reflect.get(stated, name)) ? [] : [name]));
}
