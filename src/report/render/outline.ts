import type { ReportBody, SignedReport } from '../content.js';
import { dayOf, type Section } from './parts.js';
import { changesSection } from './sections/changes.js';
import { dataSection } from './sections/data.js';
import { allGapsSection, materialSection, openGapsSection } from './sections/gaps.js';
import { findingsSection, purposeSection, thresholdSection } from './sections/opening.js';
import { planSection } from './sections/plan.js';
import { populationSection } from './sections/population.js';
import { proofSection, unsignedSection } from './sections/proof.js';
import { waivedSection } from './sections/review.js';

/** A published report, or one that is not signed: a preview, or a page made from a file. */
export type Page = SignedReport | { readonly content: ReportBody };

export interface Outline {
  readonly title: string;
  readonly byline: string;
  /** Says, where it is so, that the page is not signed. */
  readonly stamp?: string;
  readonly sections: readonly Section[];
  readonly disclaimer: string;
}

const DISCLAIMER =
  'This report is evidence about gaps in a dataset, on the attributes and at the threshold that its authors chose. It makes no claim of fairness or of compliance with any law.';

function headOf(page: Page): Pick<Outline, 'title' | 'byline' | 'stamp'> {
  const { dataset, number, version, author, createdAt } = page.content;
  const moment = `on ${dayOf(createdAt)} at ${createdAt.slice(11, 16)} UTC`;
  if (number === undefined)
    return { title: `Coverage report: ${dataset}`, byline: `Made ${moment}.`, stamp: 'Not signed' };
  const title = `Coverage report ${number}: ${dataset}`;
  return 'signature' in page
    ? { title, byline: `On version ${version.number} of the data. Published by ${author} ${moment}.` }
    : {
        title,
        byline: `On version ${version.number} of the data. Previewed by ${author} ${moment}.`,
        stamp: 'Preview, not signed',
      };
}

export function outlineOf(page: Page): Outline {
  const report: ReportBody = page.content;
  const { changes, population, representation, plan } = report;
  const sections = [
    purposeSection(report),
    findingsSection(report),
    thresholdSection(report),
    changes && changesSection(report, changes),
    materialSection(report),
    population && representation && populationSection(report, population, representation),
    openGapsSection(report),
    waivedSection(report),
    plan && planSection(report, plan),
    allGapsSection(report),
    dataSection(report),
    'signature' in page ? proofSection(page) : unsignedSection(report),
  ];
  return { ...headOf(page), sections: sections.filter((section) => section != null), disclaimer: DISCLAIMER };
}
