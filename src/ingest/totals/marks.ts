import { fold, looksMissing } from '../values/spelling.js';

/** How strongly a cell says that its line is a total over that column. */
export const Mark = {
  none: 0,
  /** Empty, as ROLLUP leaves it, or a word that is as often a value. Only the sums can tell. */
  open: 1,
  /** Such as "All" or "Total cases": a total, unless the sums rule that out. */
  likely: 2,
  total: 3,
} as const;

const TOTAL_WORDS =
  '(?:grand|sub|row|column|overall)?[ -]?totals?|total g[eé]n[eé]ral|sous-total|total geral|totaa?le?|totaal|totalt|' +
  'totali|ins?gesamt|gesamt(?:ergebnis|summe)?|(?:zwischen)?summe|zusammen|eindtotaal|i alt|yhteensä|ogółem|razem|' +
  'celkem|összesen|toplam|итого|всего|σύνολο|合計|合计|総数|総計|总计|總計|小計|小计|합계|소계|المجموع';

const TOTAL = new RegExp(`^(?:${TOTAL_WORDS}|_t|both sexes|all (?:ages|races|sexes|genders|persons|people))$`);
const LIKELY = new RegExp(
  `^(?:(?:all|${TOTAL_WORDS})[ ,:_-].*|.*[ ,:_-](?:sub-?)?total|all|overall|sum|tot|ensemble|alle|tous|tod[oa]s)$`,
);
/** Diagnoses, treatments, answers and names that start as a total does. Their sums may still show them to be one. */
const ORDINARY = new RegExp(
  '^(?:all[ -](?:others?|remaining|else|but|or|of the|the time|day|night|saints|souls|terrain)|(?:sub)?total (?:knee|hip|' +
    'shoulder|ankle|elbow|joint|disc|body|parenteral|intravenous|anomalous|abdominal|laparoscopic|blindness|deafness|' +
    'disability|dependence|assistance|(?:\\S+ )?\\S+(?:ectomy|plasty)))\\b',
);
const LEUKAEMIA = /^(aml|cll|cml)$|leuka?emia|lymphoma/i;
const OPEN = /^(\(missing\)|\(blank\)|\(null\)|\*|any|both|persons|people|everyone|combined)$/;
const AROUND_A_VALUE = new RegExp(`^(?:${TOTAL_WORDS})(?: (?:for|of))?[ ,:_-]+(.+)$|^(.+?)[ ,:_-]+(?:${TOTAL_WORDS})$`);

/** Without the brackets, stars and footnote marks that tables put around a word. */
const bare = (text: string): string =>
  fold(text).replace(/^[\s.*<([_-]+(?=\p{L}{2})|(?:[\s.:*>)\]¹²³†_]|\(\d\))+$/gu, '');

export function markOf(text: string): number {
  if (text.length > 100) return Mark.none;
  if (text === '' || looksMissing(text) || OPEN.test(fold(text))) return Mark.open;
  const word = bare(text);
  return TOTAL.test(word) ? Mark.total : LIKELY.test(word) && !ORDINARY.test(word) ? Mark.likely : Mark.none;
}

/** Whether "ALL", among a column's other values, is acute lymphoblastic leukaemia. */
export const isLeukaemia = (text: string, column: readonly string[]): boolean =>
  /^ALL\b/.test(text) && !/^ALL [A-Z]{2}/.test(text) && column.some((other) => LEUKAEMIA.test(other));

/** "north", for the "North Total" that a spreadsheet writes under a group. */
export function groupNamedBy(text: string): string | undefined {
  return AROUND_A_VALUE.exec(fold(text))?.slice(1).find(Boolean);
}
