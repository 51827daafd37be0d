// Columns that point to individuals. As attributes they would let any reader look a person up.
import type { PersonalKind } from '../types.js';

/** "patientID", "Patient-ID" and "patient_id" all give "patient id". */
export function wordsOf(name: string): string {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replaceAll('#', ' no ')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

const PERSON =
  'patient|pat|pt|subject|subj|participant|person|individual|respondent|user|customer|cust|client|member|employee|emp|' +
  'staff|student|pupil|applicant|candidate|beneficiary|bene|donor|child|voter|defendant|resident|speaker|account|record|case';
const RELATIVE = 'contact|mother|father|parent|guardian|spouse|kin|owner|doctor|physician|author|recipient|holder';
const NUMBER = 'id|identifier|no|nr|nbr|num|number|key|code|uuid|guid';

const PERSON_IDENTIFIER = new RegExp(
  `(^| )((${PERSON}) ?(${NUMBER})|ssn|mrn|nhs (no|number)|nino|usubjid|seqn|[pe]id|passport( (${NUMBER}))?|` +
    `social security( (${NUMBER}))?|(national|tax|study) id|medical record( (${NUMBER}))?)$|^(id|uid|patient|subject|participant|respondent)$`,
);
const OTHER_IDENTIFIER =
  /(^| )(uuid|guid|iban|imei|ip( addr(ess)?)?|(card|licen[cs]e|policy|insurance) (no|number)|licen[cs]e plate)$/;

const BY_NAME: [PersonalKind, RegExp, fits: RegExp][] = [
  ['e-mail addresses', /(^| )(e ?mail|courriel|correo)( |$)/, /@/],
  ['phone numbers', /(^| )((tele|cell|mobile)? ?phone|mobile|cell|tel|fax|telefono?)( |$)/, /(\d\D{0,2}){6}/],
  ['identifiers', OTHER_IDENTIFIER, /\d/],
  [
    'names',
    new RegExp(
      `(^| )(first|last|full|given|family|middle|maiden|sur|fore|nick|f|l|${PERSON}|${RELATIVE})( s)? ?name( \\d)?$|` +
        `^(names?|your name|name of (the )?(${PERSON})|nom|prenom|nombre|apellidos?|vorname|nachname|naam|nome|cognome)$`,
    ),
    /\p{L}{2}|\p{Lo}/u,
  ],
  [
    'addresses',
    /(^| )(address|addr|street|adresse|direccion|strasse)( ?(line|name))? ?\d?$/,
    /\p{L}{2}.*[\d ]|\d.*\p{L}{2}/u,
  ],
];

const GIVEN_NAMES = new Set(
  (
    'aisha ahmed alex ali alice amanda amy ana andrew ann anna anne anthony barbara ben bob brian carlos carol charles ' +
    'chris christopher daniel david elena elizabeth emily emma eric eve fatima frank george hans helen ivan jack james ' +
    'jane jean jennifer jessica john jose joseph juan julia karen kevin laura linda lisa luis maria mark mary matthew ' +
    'michael michelle mohammed muhammad nancy olivia omar patricia paul peter priya richard robert sam sandra sara sarah ' +
    'sofia sophie steven susan thomas tom wei william'
  ).split(' '),
);

const BY_VALUE: [PersonalKind, RegExp][] = [
  ['e-mail addresses', /^[^\s@]+@[^\s@]+\.\p{L}{2,}$/u],
  [
    'identifiers',
    /^(\d{3}-\d\d-\d{4}|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{32,}|\d{1,3}(\.\d{1,3}){2}\.(\d\d?|[12]\d\d))$/i,
  ],
  [
    'phone numbers',
    /^(\+\d[\d ().-]{7,17}\d|(1[ .-])?(\(\d{3}\) ?|\d{3}[ .-])\d{3}[ .-]\d{4}|0\d{1,4}[ -]\d{3,4}[ -]?\d{3,4}|0\d([ .]\d\d){4})( ?x\d+)?$/,
  ],
  [
    'addresses',
    /^\d+[a-z]?,? (\S+ ){1,4}(st|street|ave|avenue|rd|road|lane|ln|drive|dr|blvd|boulevard|way|court|ct|place|close|terrace)\b/i,
  ],
];

const FULL_NAME = /^\p{Lu}[\p{L}'’.-]*,?( \p{Lu}[\p{L}'’.-]*){1,3}$/u;
const TITLE = /(^|, )(mr|mrs|ms|miss|dr)\.? \p{L}/iu;
const PLACE = /\b(county|parish|borough|city|town|village|tract|district|region|province|zcta5)\b/i;
const STATE = /^(United States|District of Columbia|Massachusetts|Pennsylvania|New Jersey|(North|South) Carolina)$/;
const ANSWER = /^(y|n|yes|no|true|false|none|unknown|\(missing\))$/i;
const SAMPLE = 200;

/** Whether a column's name says that it tells people apart, so that its repeats are one person's rows. */
export const namesPerson = (name: string): boolean => PERSON_IDENTIFIER.test(wordsOf(name));

/** What a column looks like, by its name and its distinct values, if that is personal. */
export function personalKindOf(name: string, distinct: readonly string[]): PersonalKind | undefined {
  const values = distinct.slice(0, SAMPLE).filter((value) => !ANSWER.test(value) && value.length <= 200);
  if (values.length === 0) return undefined;
  const shareOf = (test: (value: string) => boolean): number => values.filter(test).length / values.length;
  const words = wordsOf(name);
  // A census table calls its places NAME.
  if (words === 'name' && (shareOf((value) => PLACE.test(value)) >= 0.5 || values.some((value) => STATE.test(value))))
    return undefined;
  const [kind] =
    BY_VALUE.find(([, form]) => shareOf((value) => form.test(value)) >= 0.5) ??
    BY_NAME.find(([, named, fits]) => named.test(words) && shareOf((value) => fits.test(value)) >= 0.5) ??
    [];
  // A trial's 01-701-1015 has the form of a phone number.
  if (kind === 'phone numbers' && namesPerson(name)) return 'identifiers';
  if (kind) return kind;
  // "subject" may be a school's, and "patient" a flag of 0 or 1.
  const isBareWord = /^(patient|subject|participant|respondent)$/.test(words);
  if (namesPerson(name) && (!isBareWord || (values.length > 2 && shareOf((value) => /\d/.test(value)) > 0.9)))
    return 'identifiers';
  // An "id" of something else, such as a site or a kind of admission, is a category while it has few values.
  if (/ (id|identifier)$/.test(words) && distinct.length > 30) return 'identifiers';
  const hasGivenName = (value: string): boolean =>
    TITLE.test(value) ||
    wordsOf(value)
      .split(' ')
      .some((word) => GIVEN_NAMES.has(word));
  const isPlace = /(^| )(county|city|town|state|region|school|hospital|site|place|district)( |$)/.test(words);
  return !isPlace &&
    values.length > 2 &&
    shareOf((value) => FULL_NAME.test(value)) >= 0.8 &&
    shareOf(hasGivenName) >= 0.25
    ? 'names'
    : undefined;
}
