import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { PlanResult } from '../coverage/planning/types.js';
import { type Block, openBlock, sealBlock } from '../db/block-format.js';
import { digestOfJson } from '../runtime/digest.js';

/** The figures that are kept beside the block, so that a list of plans need not open each. */
export interface PlanSummary extends Pick<PlanResult, 'totalRows' | 'lowerBound' | 'totalCost' | 'costLowerBound'> {
  readonly resultDigest: string;
}

export function summaryOfPlan(result: PlanResult): PlanSummary {
  const { totalRows, lowerBound, totalCost, costLowerBound } = result;
  return { totalRows, lowerBound, totalCost, costLowerBound, resultDigest: digestOfJson('plan/1', result) };
}

/** The body is the result as JSON, deflated. */
export function encodePlan(result: PlanResult): Block {
  return sealBlock('plan', result.items.length, deflateRawSync(JSON.stringify(result)));
}

export function decodePlan(block: Uint8Array): PlanResult {
  return JSON.parse(inflateRawSync(openBlock('plan', block).body).toString());
}
