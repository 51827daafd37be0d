import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { PlanResult } from '../../coverage/planning/types.js';
import { type Block, openBlock, sealBlock } from '../db/block-format.js';

/** The body is the result as JSON, deflated. */
export function encodePlan(result: PlanResult): Block {
  return sealBlock('plan', result.items.length, deflateRawSync(JSON.stringify(result)));
}

export function decodePlan(block: Uint8Array): PlanResult {
  return JSON.parse(inflateRawSync(openBlock('plan', block).body).toString());
}
