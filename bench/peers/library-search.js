// Times the library in a process of its own: `findMups` again and again, and the first whole job from file to findings.
import { countFile, findMups } from '../../dist/index.js';
import { peakBytes, timed } from '../support/timing.js';

const { file, names, threshold, maxLevel, repeats } = JSON.parse(process.argv[2]);

const counting = await timed(() => countFile(file, { attributes: names.map((name) => ({ name })) }));
const search = () => timed(() => findMups(counting.value, { threshold, maxLevel }));

async function firstJob() {
  const { milliseconds, value: analysis } = await search();
  const peak = peakBytes();
  const reading = await timed(() => analysis.highlights());
  const patternsByLevel = counting.value.attributes.reduce(
    (counts, { values }) => [...counts, 0].map((count, level) => count + (counts[level - 1] ?? 0) * values.length),
    [1],
  );
  const patterns = patternsByLevel.slice(0, (maxLevel ?? Infinity) + 1).reduce((sum, count) => sum + count);
  return {
    seconds: [milliseconds / 1000],
    jobSeconds: (counting.milliseconds + milliseconds + reading.milliseconds) / 1000,
    peakBytes: peak,
    mups: analysis.mupCount,
    // FP-growth leaves out the pattern of no conditions.
    covered: Math.round((1 - analysis.coverageGap) * patterns) - 1,
  };
}

const result = await firstJob();
while (result.seconds.length < repeats) result.seconds.push((await search()).milliseconds / 1000);
console.log(JSON.stringify(result));
