// Messages name an option as the API does, in quotes. Each other surface puts its own name in that place.

/** No column of a user's is likely to have one of these names. */
const DISTINCTIVE =
  'columnNames|skipLines|headerRows|missingValues|countMissingValues|decimalSeparator|dateOrder|countColumn|' +
  'countEmptyRows|entityColumn|weightColumn|minRowCount';
/** These may well be a column or a value, so they count as options only after the words of advice. */
const ORDINARY =
  'delimiter|encoding|sheet|header|attributes|append|label|column|values|groups|separator|totals|where|suggested|table|query';

const ADVICE = String.raw`[Ss]et|[Gg]ive|[Ll]eave|[Cc]heck|[Cc]hange|with|without|right|out of|attribute's|want in|(?:it|each|them) in`;

const OPTION = new RegExp(
  String.raw`("?)\b(${DISTINCTIVE})\b\1|(?<=\b(?:${ADVICE}) )"(${ORDINARY})"|` +
    String.raw`(?<="columnNames", )"(delimiter)"|"(groups)"(?= can join)`,
  'g',
);

/** The message, with what `nameOf` gives for each option in it. Where that is nothing, the option's name stays. */
export function rewordOptions(message: string, nameOf: (option: string) => string | undefined): string {
  return message.replace(
    OPTION,
    (written, _quote, ...found: (string | undefined)[]) => nameOf(found.find(Boolean) as string) ?? written,
  );
}

/** The message less its sentences on options, for a reader who cannot set them. The first sentence always stays. */
export function withoutAdvice(message: string): string {
  const sentences = message.split(/(?<=\.) (?=[A-Z])/);
  return sentences.filter((sentence, at) => at === 0 || rewordOptions(sentence, () => '') === sentence).join(' ');
}
