/** What decides a run's MUPs. The algorithm does not. */
export interface ComparedSettings {
  readonly attributes: readonly string[];
  /** Not looked at where there is a rate. */
  readonly threshold?: number | null;
  readonly thresholdRate?: number | null;
  readonly maxLevel?: number | null;
}

const DESCRIPTIONS: Record<string, (settings: ComparedSettings) => string> = {
  attributes: ({ attributes }) => JSON.stringify(attributes.toSorted()),
  // A rate and a count may agree on one version, but they part as soon as rows are added.
  threshold: ({ threshold, thresholdRate }) => (thresholdRate == null ? `${threshold}` : `a rate of ${thresholdRate}`),
  // A cap at or above the number of attributes caps nothing.
  maxLevel: ({ maxLevel, attributes }) => (maxLevel == null || maxLevel >= attributes.length ? 'none' : `${maxLevel}`),
};

/** Each setting that differs, in words, such as "threshold (10 against 30)". */
export function settingDifferences(one: ComparedSettings, other: ComparedSettings): string[] {
  return Object.entries(DESCRIPTIONS).flatMap(([name, describe]) =>
    describe(one) === describe(other) ? [] : [`${name} (${describe(one)} against ${describe(other)})`],
  );
}

/** Whether two runs would find the same MUPs in every version that has their attributes. */
export function sameSettings(one: ComparedSettings, other: ComparedSettings): boolean {
  return settingDifferences(one, other).length === 0;
}
