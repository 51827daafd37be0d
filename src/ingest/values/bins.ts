import type { Bins } from '../types.js';

export function binLabelsOf({ cuts, labels, dates }: Bins): readonly string[] {
  if (labels) return labels;
  if (dates) {
    const days = dates.every((date) => date.endsWith('-01-01')) ? dates.map((date) => date.slice(0, 4)) : dates;
    const between = days.slice(1).map((end, at) => `${days[at]} to before ${end}`);
    return [`before ${days[0]}`, ...between, `${days[days.length - 1]} and later`];
  }
  const between = cuts.slice(1).map((upper, at) => `${cuts[at] < 0 ? 'from ' : ''}${cuts[at]} to under ${upper}`);
  const last = cuts[cuts.length - 1];
  return [`under ${cuts[0]}`, ...between, `${last < 0 ? 'from ' : ''}${last} and over`];
}

export const isYear = (cut: number): boolean => cut >= 1000 && cut <= 3000;

/** A cut belongs to the bin above it. */
export function binOf(number: number, cuts: readonly number[]): number {
  let [low, high] = [0, cuts.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (number < cuts[middle]) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Round numbers near the quartiles of sorted numbers, each with some number below it and some from it on. */
export function suggestCuts(sorted: readonly { readonly number: number; readonly weight: number }[]): number[] {
  const quantile = (among: typeof sorted, share: number): number => {
    let left = share * among.reduce((total, { weight }) => total + weight, 0);
    return (among.find(({ weight }) => (left -= weight) < 0) ?? among[among.length - 1]).number;
  };
  const [least, most] = [sorted[0].number, sorted[sorted.length - 1].number];
  // Where one value has most rows, as 0 often does, the quartiles coincide and say nothing of the rest.
  const usual = quantile(sorted, 0.25);
  const spread = usual === quantile(sorted, 0.75) ? sorted.filter(({ number }) => number !== usual) : sorted;
  if (spread.length === 0) return [];
  const quartiles = [0.25, 0.5, 0.75].map((share) => quantile(spread, share));
  const reach = (quartiles[2] - quartiles[0] || most - least) / 2;
  const magnitude = 10 ** Math.floor(Math.log10(reach));
  const smallestStep = sorted.every(({ number }) => Number.isInteger(number)) ? 1 : 0;
  const step = Math.max(smallestStep, magnitude * ([5, 2].find((factor) => factor * magnitude <= reach) ?? 1));
  const cuts = quartiles.map((quartile) => Number((Math.round(quartile / step) * step).toPrecision(12)) + 0);
  const inside = [...new Set(cuts)].filter((cut) => cut > least && cut <= most);
  return inside.length > 0 ? inside : [most];
}
