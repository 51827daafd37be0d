import type { MupStatus } from '../../coverage/statuses/types.js';
import { patternFrom } from '../../library/patterns.js';
import type { AnalysisSummary, Mup, MupFilter, StatusCounts } from '../../library/types.js';
import { type Findings, type Overview, PAGE_SIZE, type Representation, type Share } from '../findings.js';
import { graphql } from '../generated/gql.js';
import type { MupFragment, ShareFragment } from '../generated/graphql.js';
import { printWarnings } from '../views/file.js';
import { type Client, found, type Operation } from './client.js';
import { requireSuccess } from './jobs.js';

const RUN = graphql(`
  query Findings($id: ID!) {
    run(id: $id) {
      ...RunState
      exploratory
      version {
        number
        rowCount
        contentHash
        unit
        lines {
          read
          counted
          skipped {
            reason
            count
            firstLine
          }
        }
        dataset {
          name
        }
      }
      attributes
      threshold
      thresholdRate
      maxLevel
      algorithm
      mupCount
      levels {
        level
        mupCount
        statuses {
          status
          mupCount
        }
      }
      statuses {
        status
        mupCount
      }
      coverageGap
      maxCoveredLevel
    }
  }
`);

const OVERVIEW = graphql(`
  query Overview($id: ID!, $first: Int) {
    run(id: $id) {
      kinds {
        kind
        mupCount
        openCount
      }
      headline
      highlights(first: $first) {
        topic
        text
        patterns {
          ...Conditions
        }
      }
      dependencies {
        attribute
        determinedBy
        mupsRemoved
        text
      }
    }
  }
`);

graphql(`
  fragment Mup on Mup {
    pattern {
      ...Conditions
    }
    level
    coverage
    deficit
    valueCount
    status
    rules {
      number
    }
    decision {
      rationale
    }
    kind
    expected
    pValue
    populationShare
  }
`);

const MUPS = graphql(`
  query Mups(
    $id: ID!
    $level: Int
    $status: [MupStatus!]
    $kind: [GapKind!]
    $orderBy: MupOrder
    $first: Int
    $after: String
  ) {
    run(id: $id) {
      mups(level: $level, status: $status, kind: $kind, orderBy: $orderBy, first: $first, after: $after) {
        nodes {
          ...Mup
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

const MUP_COUNT = graphql(`
  query MupCount($id: ID!, $level: Int, $status: [MupStatus!], $kind: [GapKind!]) {
    run(id: $id) {
      mups(level: $level, status: $status, kind: $kind, first: 1) {
        totalCount
      }
    }
  }
`);

const RULES = graphql(`
  query RulesOfRun($id: ID!) {
    run(id: $id) {
      version {
        dataset {
          oracle {
            rules {
              description
              clauses {
                attribute
                values
                negate
              }
            }
          }
        }
      }
    }
  }
`);

const SUGGESTED_RULES = graphql(`
  query SuggestedRules($id: ID!) {
    run(id: $id) {
      suggestedRules {
        clauses {
          attribute
          values
          negate
        }
        text
        reason
        source
        mupCount
        violatingRows
      }
    }
  }
`);

const THRESHOLDS = graphql(`
  query GapsAtThresholds($id: ID!, $thresholds: [Count!]) {
    run(id: $id) {
      gapsAtThresholds(thresholds: $thresholds) {
        threshold
        marginOfError
        mupCount
        openCount
        kinds {
          kind
          mupCount
          openCount
        }
      }
    }
  }
`);

graphql(`
  fragment Share on Share {
    pattern {
      ...Conditions
    }
    coverage
    populationShare
    expected
    ratio {
      mean
      low
      high
    }
    underRepresented
    status
  }
`);

const REPRESENTATION = graphql(`
  query Representation($id: ID!) {
    run(id: $id) {
      representation {
        population {
          floor
        }
        warnings
        shareInGaps
        shortfallLevel
      }
      version {
        dataset {
          population {
            warnings
          }
        }
      }
    }
  }
`);

const SHORTFALLS = graphql(`
  query Shortfalls($id: ID!, $after: String) {
    run(id: $id) {
      representation {
        shortfalls(first: 1000, after: $after) {
          nodes {
            ...Share
          }
          pageInfo {
            ...Page
          }
        }
      }
    }
  }
`);

const SHARES = graphql(`
  query Shares($id: ID!, $attributes: [String!]!, $after: String) {
    run(id: $id) {
      representation {
        shares(attributes: $attributes, first: 1000, after: $after) {
          nodes {
            ...Share
          }
          pageInfo {
            ...Page
          }
        }
      }
    }
  }
`);

function statusCountsOf(nodes: readonly { status: MupStatus; mupCount: number }[]): StatusCounts {
  return Object.fromEntries(nodes.map(({ status, mupCount }) => [status, mupCount])) as StatusCounts;
}

function mupOf({ pattern, rules, decision, kind, expected, pValue, populationShare, ...figures }: MupFragment): Mup {
  return {
    pattern: patternFrom(pattern.conditions),
    ...figures,
    rules: rules.map(({ number }) => number),
    rationale: decision?.rationale ?? null,
    kind,
    expected,
    pValue,
    populationShare,
  };
}

const shareOf = (share: ShareFragment): Share => ({ ...share, pattern: patternFrom(share.pattern.conditions) });

/** A run on a server. Each part is asked for when it is needed. */
class RunFindings implements Findings {
  constructor(
    private readonly client: Client,
    private readonly id: string,
    readonly title: string,
    readonly summary: Findings['summary'],
    readonly lines: Findings['lines'],
  ) {}

  async overview(first?: number): Promise<Overview> {
    const { kinds, headline, highlights, dependencies } = await this.read(OVERVIEW, { first });
    return {
      kinds,
      headline: headline ?? '',
      highlights: highlights.map((one) => ({
        ...one,
        patterns: one.patterns.map(({ conditions }) => patternFrom(conditions)),
      })),
      dependencies,
    };
  }

  async *mupPages(filter: MupFilter, limit: number): AsyncGenerator<Mup[]> {
    if (limit === 0) return;
    let left = limit;
    const variables = { id: this.id, ...filter, first: Math.min(limit, PAGE_SIZE) };
    for await (const page of this.client.pages(MUPS, variables, ({ run }) => found(run, `run ${this.id}`).mups)) {
      yield page.slice(0, left).map(mupOf);
      left -= page.length;
      if (left <= 0) return;
    }
  }

  async countMups({ level, status, kind }: MupFilter): Promise<number> {
    return (await this.read(MUP_COUNT, { level, status, kind })).mups.totalCount;
  }

  csv(filter: MupFilter): AsyncIterable<Uint8Array> {
    const given = Object.entries(filter).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, String(value)]],
    );
    return this.client.download(
      `runs/${encodeURIComponent(this.id)}/mups.csv?${new URLSearchParams(Object.fromEntries(given))}`,
    );
  }

  rules: Findings['rules'] = async () => (await this.read(RULES, {})).version.dataset.oracle?.rules ?? [];

  suggestedRules: Findings['suggestedRules'] = async () => (await this.read(SUGGESTED_RULES, {})).suggestedRules;

  gapsAtThresholds: Findings['gapsAtThresholds'] = async (thresholds) =>
    (await this.read(THRESHOLDS, { thresholds })).gapsAtThresholds;

  async representation(): Promise<Representation | null> {
    const { representation, version } = await this.read(REPRESENTATION, {});
    printWarnings((representation ?? version.dataset.population)?.warnings ?? []);
    if (!representation) return null;
    const { population, shareInGaps, shortfallLevel } = representation;
    const shortfalls = await this.client.all(
      SHORTFALLS,
      { id: this.id },
      ({ run }) => found(run?.representation, 'population').shortfalls,
    );
    return { floor: population.floor, shareInGaps, shortfallLevel, shortfalls: shortfalls.map(shareOf) };
  }

  async shares(attributes: readonly string[]): Promise<Share[]> {
    const shares = await this.client.all(
      SHARES,
      { id: this.id, attributes },
      ({ run }) => found(run?.representation, 'population').shares,
    );
    return shares.map(shareOf);
  }

  private async read<Run, Variables>(
    query: Operation<{ run: Run | null }, Variables>,
    variables: Omit<Variables, 'id'>,
  ): Promise<Run> {
    return found((await this.client.graphql(query, { ...variables, id: this.id } as Variables)).run, `run ${this.id}`);
  }
}

export async function readFindings(client: Client, runId: string): Promise<Findings> {
  const run = found((await client.graphql(RUN, { id: runId })).run, `run ${runId}`);
  const { id, status, progress, error, errorCode, version, exploratory, ...figures } = run;
  requireSuccess('run', { id, status, progress, error, errorCode });
  const summary = {
    dataset: version.dataset.name,
    version: version.number,
    runId,
    rowCount: version.rowCount,
    contentHash: version.contentHash,
    // A run that succeeded has all of its figures.
    ...(figures as typeof figures & Pick<AnalysisSummary, 'mupCount' | 'coverageGap' | 'maxCoveredLevel'>),
    levels: run.levels.map((count) => ({ ...count, statuses: statusCountsOf(count.statuses) })),
    statuses: statusCountsOf(run.statuses),
    unit: version.unit,
    exploratory: exploratory || undefined,
  };
  return new RunFindings(
    client,
    runId,
    `${version.dataset.name}, version ${version.number}, run ${runId}`,
    summary,
    version.lines,
  );
}
