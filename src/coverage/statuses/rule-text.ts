import type { Clause, Rule } from './types.js';

function clauseText({ attribute, values, negate }: Clause): string {
  const verb = values.length === 1 ? (negate ? 'is not' : 'is') : negate ? 'is none of' : 'is one of';
  return `${attribute} ${verb} ${values.join(', ')}`;
}

export const ruleText = ({ clauses }: Rule): string => clauses.map(clauseText).join(' and ');
