// From the attributes that an import asks for, to the file's columns and how each is read.
import { badInput } from '../coverage/errors.js';
import type { Field } from './count-rows.js';
import { surveyWidth } from './bin-widths.js';
import type { VisitRow } from './formats/table.js';
import { planAttributes, planLabel, withoutEmptyParts, type AttributePlan } from './inherit.js';
import { checkLimit } from './limits.js';
import type { OpenFile } from './open-file.js';
import { openQuestion, optionsOfQuestion, withNewOption, type Answered, type Question } from './questions.js';
import type { AttributeDefinition, CheckedOptions, Inheritance, VersionData } from './types.js';
import { questionOf } from './values/option-cells.js';
import { fold, valueKey } from './values/spelling.js';
import { Vocabulary } from './values/vocabulary.js';
import { listOf, quote } from './wording.js';

export interface Planned {
  /** Undefined where the file is to say which attributes it has. */
  readonly fields?: readonly Field[];
  readonly labelPlan?: AttributePlan;
  /** With an attribute for each option that an appended file brings. */
  readonly previous?: VersionData;
  readonly warnings: readonly string[];
}

/** The names that each column to be read may have. They help to find the header. */
export function wantedColumns({ attributes }: CheckedOptions, previous: Inheritance | undefined): string[][] {
  const earlier = previous?.definitions ?? [];
  return (attributes ?? earlier.map(({ name }) => ({ name, column: undefined }))).map(({ name, column }) => {
    const before = earlier.find((one) => [one.name, questionOf(one)].some((other) => fold(other) === fold(name)));
    return column ? [column] : [...new Set([before?.column ?? name, name])];
  });
}

/** The questions that are asked for, by the names that ask: their own, or those of options that a version had. */
function openQuestions(
  file: OpenFile,
  requests: readonly AttributeDefinition[],
  previous: readonly AttributeDefinition[],
  missingValues: readonly string[],
): Map<string, Question & { closed: boolean }> {
  const questions = new Map<string, Question & { closed: boolean }>();
  const asked = new Set(requests.map(({ name }) => name));
  for (const request of requests.filter(({ name }) => !questions.has(name))) {
    const own = previous.find(({ name }) => name === request.name);
    if (questions.has(request.name) || (own && !own.option && !request.separator)) continue;
    const all = optionsOfQuestion(own ? questionOf(own) : request.name, previous);
    const earlier = own?.option ? all.filter(({ name }) => asked.has(name)) : all;
    const closed = !!own?.option && (earlier.length < all.length || !!own.closed);
    const name = earlier.length > 0 ? questionOf(earlier[0]) : request.name;
    const given = own?.option ? { name, column: own.separator && request.column } : { ...request, name };
    const question = openQuestion(file, { given, earlier, grows: !closed, missingValues });
    if (!question) continue;
    for (const asker of own?.option ? earlier : [request])
      questions.set(asker.name, Object.assign(question, { closed }));
  }
  return questions;
}

/** An appended file may bring options that the earlier rows did not have. Those attributes come last. */
function widened(previous: VersionData, options: readonly AttributeDefinition[]): VersionData {
  return options.reduce((data, added) => {
    const { definitions, table, label } = data;
    const sibling = definitions.indexOf(optionsOfQuestion(questionOf(added), definitions)[0]);
    if (sibling < 0 || definitions.some(({ name }) => name === added.name)) return data;
    return {
      ...data,
      definitions: [...definitions, withoutEmptyParts(added)],
      table: withNewOption(table, definitions.length, added, sibling),
      label: label && { ...label, table: withNewOption(label.table, definitions.length, added, sibling) },
    };
  }, previous);
}

/** The values that a file declares for a column, such as SPSS's value labels, belong to its domain. */
export function withFileValues(file: OpenFile, field: Field, missingValues: readonly string[]): Field {
  const { plan, position } = field;
  const { definition } = plan;
  const facts = position === undefined ? undefined : file.table.facts?.[position];
  if (!facts?.values?.length || definition.bins || definition.option) return field;
  const vocabulary = new Vocabulary(definition, missingValues, facts.labels);
  const earlier = new Map(plan.earlierValues?.map((value) => [valueKey(value), value]));
  const values = [
    ...new Set(
      facts.values.map((text) => vocabulary.valueOf(text, valueKey(text)) ?? earlier.get(valueKey(text)) ?? text),
    ),
  ].filter((value) => value !== vocabulary.missing);
  // A replay cannot tell a definition's own values from the file's, so the file's always join the domain.
  const keptValues = [...new Set([...plan.keptValues, ...values])];
  const declares = !plan.earlierValues && !definition.values;
  const openDomain = declares || !!plan.earlierValues;
  return {
    ...field,
    plan: { ...plan, keptValues, openDomain, definition: declares ? { ...definition, values } : definition },
  };
}

/** Options and widths depend on the cells, so where there are any, the file is looked through first. */
export async function planFields(
  file: OpenFile,
  options: CheckedOptions,
  earlierVersion: VersionData | undefined,
): Promise<Planned> {
  const missingValues = options.missingValues ?? earlierVersion?.missingValues ?? [];
  const earlier = earlierVersion?.definitions ?? [];
  const requests: readonly AttributeDefinition[] = options.attributes ?? earlier.map(({ name }) => ({ name }));
  const questions = openQuestions(file, requests, earlier, missingValues);
  const withLabel = [...earlier, ...(earlierVersion?.label ? [earlierVersion.label.definition] : [])];
  const widths = [...requests, ...(options.label ? [options.label] : [])].flatMap((request) => {
    if (request.bins?.cuts.length !== 0) return [];
    const before = withLabel.find(({ name }) => fold(name) === fold(request.name));
    const position = file.columns.requireForAttribute(
      request.column ? [request.column] : [before?.column ?? request.name, request.name],
    );
    const missing = [...missingValues, ...(request.missingValues ?? before?.missingValues ?? [])];
    const kept = before?.bins?.width === request.bins.width ? before?.bins : undefined;
    return [{ request, kept, survey: surveyWidth(file, request, position, missing) }];
  });

  const surveys = widths.flatMap(({ kept, survey }) => (kept ? [] : [survey]));
  const lookers = [...new Set(questions.values()), ...surveys];
  if (lookers.length > 0) {
    const visit: VisitRow = (cells, line) => lookers.forEach((looker) => looker.visit(cells, line));
    await file.table.scan(visit, {
      used: lookers.flatMap(({ used }) => used),
      codes: surveys.flatMap(({ used }) => used),
    });
  }

  const withCuts = (request: AttributeDefinition): AttributeDefinition => {
    const width = widths.find((one) => one.request === request);
    return width ? { ...request, bins: width.kept ?? width.survey.bins() } : request;
  };
  const answers = new Map<string, Answered>();
  const [named, added]: AttributeDefinition[][] = [[], []];
  for (const question of new Set(questions.values())) {
    for (const one of question.options())
      answers.set(one.definition.name, { ...one, definition: { ...one.definition, closed: question.closed } });
  }
  for (const request of requests) {
    const own = answers.get(request.name);
    const question = questions.get(request.name);
    if (own && question) named.push(own.definition);
    else if (question) named.push(...question.options().map(({ definition }) => definition));
    else named.push(withCuts(request));
  }
  for (const { definition } of answers.values())
    if (!named.some(({ name }) => name === definition.name)) added.push(definition);
  const attributes = [...named, ...added];
  checkLimit(file.request.limits, 'maxAttributes', attributes.length, 'The import has');
  const twice = attributes.find(({ name }, at) => attributes.findIndex((other) => other.name === name) < at);
  if (twice) throw badInput(`${quote(twice.name)} is asked for twice: by itself, and as an option of its question.`);

  const previous =
    earlierVersion && options.append
      ? widened(
          earlierVersion,
          attributes.filter(({ option }) => option),
        )
      : earlierVersion;
  const resolved = {
    ...options,
    attributes: attributes.length > 0 ? attributes : undefined,
    label: options.label && withCuts(options.label),
  };
  const fields = planAttributes(resolved, previous)?.map((plan): Field => {
    const answered = answers.get(plan.definition.name);
    if (answered) return { plan, position: answered.position, answer: answered.answer, alsoUsed: answered.alsoUsed };
    // Where no question answers an option, the file lacks that question's columns.
    const position = file.columns.requireForAttribute(plan.columnNames);
    if (plan.definition.option)
      throw badInput(
        `${quote(plan.definition.name)} is an option. Name its question, ${quote(questionOf(plan.definition))}, instead.`,
      );
    return withFileValues(file, { plan, position }, missingValues);
  });
  return {
    fields,
    labelPlan: planLabel(resolved, previous),
    previous,
    warnings: optionWarnings([...answers.values()], earlier),
  };
}

function optionWarnings(answers: readonly Answered[], earlier: readonly AttributeDefinition[]): string[] {
  const names = (among: readonly Answered[]): string => listOf(among, ({ definition }) => quote(definition.name));
  const added = answers.filter(({ definition }) => {
    const siblings = optionsOfQuestion(questionOf(definition), earlier);
    return siblings.length > 0 && siblings.every(({ name }) => name !== definition.name);
  });
  const absent = answers.filter(({ position }) => position === undefined);
  return [
    ...(added.length > 0 ? [`These options are new in this version, and are now attributes: ${names(added)}.`] : []),
    ...(absent.length > 0 ? [`The file has no checkbox for ${names(absent)}, so its rows are missing there.`] : []),
  ];
}
