import { repeatedList, word } from './parsers.js';
import type { FlagGroup } from './table.js';

export interface ReportFlags {
  readonly purpose?: string;
  readonly thresholdReason?: string;
  readonly note?: string;
  readonly enrolment?: readonly string[];
}

export const REPORT: FlagGroup = {
  heading: 'What the report says',
  flags: [
    ['--purpose <text>', 'what the data is for'],
    ['--threshold-reason <text>', 'why the threshold is what it is'],
    ['--note <text>', 'anything else that its readers should know'],
    [
      '--enrolment <list>',
      "with a population, the enrolment table's attributes (default: race, ethnicity and sex)",
      repeatedList(word),
    ],
  ],
};
