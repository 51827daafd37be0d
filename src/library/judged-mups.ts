import { classifyMups, type Evidence, GapEvidence } from '../coverage/findings/kinds.js';
import { PriorityOrder } from '../coverage/findings/priority.js';
import { GAP_KINDS, type RunBasis, type RunGaps, runTableOf } from '../coverage/findings/types.js';
import { type MupList, patternAt } from '../coverage/mup-list.js';
import { orderMups, selectMups } from '../coverage/mup-selection.js';
import { type Attribute, conditionsOf, domainSizesOf, valueCountOf } from '../coverage/pattern.js';
import type { PopulationShares } from '../coverage/representation/population-shares.js';
import { Review } from '../coverage/statuses/review.js';
import { MUP_STATUSES, runAttributesOf } from '../coverage/statuses/types.js';
import { rationaleOf } from './decisions.js';
import { patternFrom } from './patterns.js';
import type { Decision, Mup, MupFilter } from './types.js';

/** MUPs are tested in batches that grow, so that the first few come at once and millions cost little each. */
const FIRST_BATCH = 64;
const LARGEST_BATCH = 2 ** 18;

function* batchesOf(indexes: Iterable<number>): Generator<Uint32Array> {
  let batch: number[] = [];
  let size = FIRST_BATCH;
  for (const index of indexes) {
    if (batch.push(index) < size) continue;
    yield Uint32Array.from(batch);
    batch = [];
    size = Math.min(8 * size, LARGEST_BATCH);
  }
  yield Uint32Array.from(batch);
}

/** A packed list of MUPs with their statuses and kinds, read out by names and values. */
export class JudgedMups {
  readonly statuses: Uint8Array;
  private readonly review: Review;
  private readonly attributes: readonly Attribute[];
  private readonly sizes: readonly number[];
  private classified?: RunGaps;
  private evidence?: GapEvidence;
  private priority?: PriorityOrder;

  constructor(
    private readonly basis: RunBasis,
    private readonly list: MupList,
    private readonly decisions: readonly Decision[],
    private readonly shares?: PopulationShares,
  ) {
    this.review = new Review(basis.review);
    this.statuses = this.review.statusesOf(list);
    this.attributes = runAttributesOf(basis.review);
    this.sizes = domainSizesOf(this.attributes);
  }

  /** The kinds are worked out when first needed. */
  get gaps(): RunGaps {
    const { basis, list: mups, statuses } = this;
    return (this.classified ??= { ...basis, mups, statuses, kinds: classifyMups(runTableOf(basis), mups) });
  }

  *matching(filter: MupFilter): Generator<Mup> {
    for (const batch of batchesOf(this.indexesOf(filter))) {
      const found = new Map<number, Evidence>();
      const shares = new Map<number, number | null>();
      this.evidence ??= new GapEvidence(runTableOf(this.basis));
      this.evidence.each(this.list, batch, (index, evidence) => found.set(index, evidence));
      this.shares?.each(this.list, batch, (index, share) => shares.set(index, share));
      for (const index of batch) yield this.mupAt(index, found.get(index) as Evidence, shares.get(index) ?? null);
    }
  }

  private *indexesOf({ level, status, kind, orderBy = 'LEVEL' }: MupFilter): Generator<number> {
    const filter = {
      level,
      statuses: status?.map((name) => MUP_STATUSES.indexOf(name)),
      kinds: kind?.map((name) => GAP_KINDS.indexOf(name)),
    };
    if (orderBy === 'PRIORITY') {
      for (const { index } of (this.priority ??= new PriorityOrder(this.gaps)).matching(filter)) yield index;
      return;
    }
    const order = orderBy === 'LEVEL' ? undefined : orderMups(this.list, this.sizes, orderBy);
    for (const place of selectMups(this.list, filter, this.statuses, order, kind && this.gaps.kinds)) {
      yield order ? order[place] : place;
    }
  }

  private mupAt(index: number, { kind, expected, pValue }: Evidence, populationShare: number | null): Mup {
    const { list, review } = this;
    const status = MUP_STATUSES[this.statuses[index]];
    const codes = patternAt(list, index);
    const conditions = conditionsOf(codes, this.attributes);
    return {
      pattern: patternFrom(conditions),
      level: conditions.length,
      coverage: list.coverages[index],
      deficit: this.basis.threshold - list.coverages[index],
      valueCount: String(valueCountOf(codes, this.sizes)),
      status,
      rules: status === 'INFEASIBLE' ? review.rulesAgainst(codes).map((position) => position + 1) : [],
      rationale: status === 'UNREVIEWED' ? null : rationaleOf(review.judge(codes).decisionId, this.decisions),
      kind,
      expected,
      pValue,
      populationShare,
    };
  }
}
