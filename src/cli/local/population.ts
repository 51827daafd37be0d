import { badInput } from '../../coverage/errors.js';
import type { Population } from '../../library/population-types.js';
import { readPopulation } from '../../library/population.js';
import type { Counts } from '../../library/types.js';
import { takeStdin } from '../flags/json-file.js';
import type { PopulationFlags } from '../flags/population-flags.js';
import { readingsOf } from '../flags/population-options.js';
import { printWarnings } from '../views/file.js';

function typedShares([attribute, shares]: NonNullable<PopulationFlags['shares']>[number]): Record<
  string,
  Record<string, number>
> {
  const weights = Object.fromEntries(shares);
  if (Object.keys(weights).length < shares.length)
    throw badInput(`--shares names a value of ${JSON.stringify(attribute)} twice.`);
  return { [attribute]: weights };
}

export async function populationOf(counts: Counts, flags: PopulationFlags): Promise<Population> {
  const { population: files = [], shares = [], populationSource: source, floor } = flags;
  const readings = await readingsOf(flags, files.length);
  const tables = [
    ...files.map((file, at) => ({ ...readings[at], ...(file === '-' ? { bytes: takeStdin() } : { file }) })),
    ...shares.map((typed) => ({ shares: typedShares(typed) })),
  ];
  if (tables.length === 0) throw badInput('The population has no table. Give --population or --shares.');
  const population = await readPopulation(counts, { source, floor, tables });
  printWarnings(population.warnings.map((warning) => `Population: ${warning}`));
  return population;
}
