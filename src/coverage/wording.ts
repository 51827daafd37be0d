export const formatCount = (count: number): string => count.toLocaleString('en-US');

/** Such as "1 row" or "1,200 rows". */
export const countOf = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
