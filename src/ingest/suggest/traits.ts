// What columns that describe people are called, and what they hold. Names are matched as `wordsOf` gives them.

export interface Trait {
  /** Also the name of an attribute whose column has none. */
  readonly name: string;
  readonly named: RegExp;
  /** Whether a value, in the same form, is one that this trait has. */
  readonly has?: (value: string) => boolean;
  /** Some value must match this too, where the others are common words. */
  readonly telling?: RegExp;
}

const anyWord = (words: string): RegExp => new RegExp(`(^| )(${words})( ?\\d*)?( |$)`);
const among = (words: string): Trait['has'] => {
  const pattern = anyWord(words);
  return (value) => pattern.test(value);
};
const exactly = (words: string): Trait['has'] => {
  const pattern = new RegExp(`^(${words})$`);
  return (value) => pattern.test(value);
};

const US_STATES =
  'a[klrz]|c[aot]|d[ce]|fl|ga|hi|i[adln]|k[sy]|la|m[adeinost]|n[cdehjmvy]|o[hkr]|pa|ri|s[cd]|t[nx]|ut|v[at]|w[aivy]|' +
  'alabama|alaska|arizona|california|colorado|florida|georgia|illinois|indiana|massachusetts|michigan|minnesota|new jersey|' +
  'new york|ohio|oregon|pennsylvania|tennessee|texas|virginia|washington|wisconsin';

let countries: Set<string> | undefined;

function isCountry(value: string): boolean {
  if (!countries) {
    const names = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
    const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
    countries = new Set(letters.flatMap((a) => letters.flatMap((b) => names.of(a + b)?.toLowerCase() ?? [])));
  }
  return countries.has(value);
}

export const AGE: Trait = {
  name: 'age',
  named: anyWord(
    'age|ages|aged|agep|age(grp?|group|cat|band|range|yrs?)|ridageyr|how old|senior citizen|alter|altersgruppe|edad|idade|leeftijd|eta',
  ),
};

export const BIRTH = anyWord('dob|yob|born|birth ?(date|day|year)|(date|year) of birth|brthdtc?|geburts(datum|jahr)');

/** In the order in which they are taken. */
export const TRAITS: readonly Trait[] = [
  {
    name: 'sex',
    named: anyWord('sex|gender|riagendr|gndr|geschlecht|sexe|sexo|genero|geslacht|sesso|male|female'),
    has: exactly(
      'm|f|(fe)?males?|(wo)?m[ae]n|boys?|girls?|non ?binary|intersex|mannlich|weiblich|homme|femme|hombre|mujer',
    ),
    telling: /^(f|females?|wom[ae]n|girls?|weiblich|femme|mujer)$/,
  },
  AGE,
  {
    name: 'race',
    named: anyWord('race|racial|raceeth|racethn?|rac1p|ridreth|raza|caste|skin (tone|type)|fitzpatrick'),
    has: among(
      'white|black|asian|caucasian|african|hispanic|latino|native|indian|islander|multiracial|mixed|aboriginal|maori',
    ),
    telling: /asian|caucasian|african|hispanic|latino|islander|aboriginal|maori/,
  },
  { name: 'ethnicity', named: anyWord('ethnic|ethnicity|ethn?|hispanic|hispan|hisp|latino|indigenous') },
  {
    name: 'region',
    named: anyWord(
      'region|state(?! your)|province|county|district|borough|territory|geography|bundesland|provincia|canton|prefecture',
    ),
    has: exactly(`(north|south|mid)? ?(east|west)(ern)?|(north|south)(ern)?|central|midlands|${US_STATES}`),
    telling: /(north|south|west)|^(tx|ny|nj|fl|texas|california)$/,
  },
  {
    name: 'marital status',
    named: anyWord('marital|maritalstatus|married|marriage|marst|dmdmartl|civil status|familienstand|estado civil'),
    has: among('single|married|divorced|widow(ed|er)?|separated|cohabiting|partner(ed)?'),
    telling: /married|divorced|widow/,
  },
  {
    name: 'education',
    named: anyWord('education(al)?|educ|edu|dmdeduc|schl|schooling|degree|qualification|bildung|educacion|escolaridad'),
    has: among(
      'school|preschool|college|bachelors?|masters?|doctorate|phd|university|degree|hsg?|grad|assoc|primary|secondary|tertiary|\\d+th',
    ),
    telling: /school|college|bachelor|university|degree|hs/,
  },
  { name: 'disability', named: anyWord('disability|disabled|impairment') },
  {
    name: 'language',
    named: anyWord('language|lang|accent|dialect|mother tongue'),
    has: exactly('english|spanish|french|german|chinese|mandarin|arabic|hindi|portuguese|russian|vietnamese'),
    telling: /english/,
  },
  {
    name: 'religion',
    named: anyWord('religion|religious|relig|faith'),
    has: among('christian|catholic|protestant|muslim|islam|jewish|hindu|buddhist|sikh|atheist'),
  },
  {
    name: 'sexual orientation',
    named: anyWord('sexual orientation|sexuality'),
    has: among('heterosexual|straight|gay|lesbian|bisexual'),
  },
  {
    name: 'country',
    named: anyWord('country|nationality|citizenship|(?<!senior )citizen|birthplace|foreign|nativity|cntry|pais'),
    has: isCountry,
  },
  {
    name: 'occupation',
    named: anyWord('occupation|job|profession|employment|beruf|work (type|status)'),
    has: among(
      'manager(ial)?|management|clerical|adm(in)?|sales|services?|serv|tech(nician)?|craft|farm(er|ing)|prof(essional)?|' +
        'collar|cleaners?|retired|student|(un)?employed|teacher|nurse|engineer',
    ),
    telling: /manager|clerical|collar|retired|employed|teacher|nurse/,
  },
  {
    name: 'urban or rural',
    named: anyWord('urban|rural|urbanicity|rurality|residence'),
    has: among('urban|rural|suburban'),
  },
  {
    name: 'insurance',
    named: anyWord('insurance|payer|insured'),
    has: among('medicare|medicaid|private|uninsured|self pay'),
    telling: /medica/,
  },
  { name: 'income', named: anyWord('income|deprivation|imd|poverty|ses|socioeconomic') },
  {
    name: 'place',
    named: /^(study |trial |recruit\w* )?(site|cent(er|re)|clinic|hospital|location|city|town|area|zone)( name)?$/,
  },
  { name: 'veteran status', named: anyWord('veteran') },
];

/** A name with one of these is about something else: the age of a car, the number of jobs, a state of repair. */
export const NOT_OF_PEOPLE = anyWord(
  'vehicle|car|building|house|housing|property|account|loan|credit|device|product|company|firm|order|gestational|' +
    'satisfaction|involvement|count|number|rate|pct|percent|share|score|years? (at|in|since)|partners',
);

export const SURE_OUTCOME =
  /^(y|label|labels|target|class|outcome|result|ground truth|prediction)$|(^| )(target|outcome)$/;

export const LIKELY_OUTCOME = anyWord(
  'label|predicted|prediction|recid(ivism)?|default(ed)?|churn(ed)?|attrition|surviv(ed|al)|died|dead|death|deceased|' +
    'mortality|readmit(ted)?|readmission|approved|accepted|admitted|hired|fraud|diagnosis|response|risk|exited|converted|stroke',
);
