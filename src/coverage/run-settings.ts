import { badInput } from './errors.js';
import { type Attribute, requireAttributes } from './pattern.js';
import { thresholdFromRate } from './search/threshold.js';
import { thresholdForMargin, thresholdForRareEvent } from './thresholds.js';

export const DEFAULT_THRESHOLD = 30;

export interface RunRequest {
  readonly attributes?: readonly string[];
  readonly threshold?: number;
  readonly thresholdRate?: number;
  readonly marginOfError?: number;
  readonly rareEventRate?: number;
  readonly maxLevel?: number;
}

export interface RunSettings {
  /** Of the chosen attributes, rising, so that the order in which they were named changes nothing. */
  readonly positions: number[];
  readonly threshold: number;
  readonly maxLevel?: number;
}

function positionsOf(names: readonly string[], attributes: readonly Attribute[]): number[] {
  if (names.length === 0) throw badInput('attributes is empty. Name at least one, or leave it out for all.');
  return requireAttributes(names, attributes).sort((a, b) => a - b);
}

const THRESHOLD_SETTINGS = ['threshold', 'thresholdRate', 'marginOfError', 'rareEventRate'] as const;

function thresholdOf(request: RunRequest, rowCount: number): number {
  if (request.thresholdRate !== undefined) return thresholdFromRate(request.thresholdRate, rowCount);
  if (request.marginOfError !== undefined) return thresholdForMargin(request.marginOfError);
  if (request.rareEventRate !== undefined) return thresholdForRareEvent(request.rareEventRate);
  return request.threshold ?? DEFAULT_THRESHOLD;
}

export function resolveRunSettings(
  attributes: readonly Attribute[],
  rowCount: number,
  request: RunRequest,
): RunSettings {
  const { threshold, maxLevel } = request;
  const given = THRESHOLD_SETTINGS.filter((name) => request[name] !== undefined);
  if (given.length > 1) throw badInput(`Give ${given[0]} or ${given[1]}, not both.`);
  if (threshold !== undefined && !(Number.isSafeInteger(threshold) && threshold >= 1)) {
    throw badInput(`threshold must be a whole number of at least 1, not ${threshold}.`);
  }
  if (maxLevel !== undefined && !(Number.isSafeInteger(maxLevel) && maxLevel >= 0)) {
    throw badInput(`maxLevel must be a whole number of at least 0, not ${maxLevel}.`);
  }
  return {
    positions: request.attributes ? positionsOf(request.attributes, attributes) : attributes.map((_, at) => at),
    threshold: thresholdOf(request, rowCount),
    maxLevel,
  };
}
