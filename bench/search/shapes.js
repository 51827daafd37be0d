import { range } from './synthetic.js';
import { airbnb, amenities, bluenile, WORKLOADS } from './workloads.js';

const random = (sizes, rows, more) => ({ random: { sizes, rows, seed: 1, ...more } });
const times = (count, size) => range(count).map(() => size);

/** Tables unlike the workloads, to check AUTO's choice of path. All but those named after a file are synthetic. */
export const SHAPES = {
  'Blue Nile, τ 10,000': { table: bluenile, threshold: 10_000 },
  'Adult, τ 30': { table: WORKLOADS.W7.table, threshold: 30 },
  'Adult, τ 30, level 3': { table: WORKLOADS.W7.table, threshold: 30, maxLevel: 3 },
  '1,000 AirBnB rows, τ 400': { table: airbnb, threshold: 400 },
  '1,000 AirBnB rows, τ 50, level 4': { table: airbnb, threshold: 50, maxLevel: 4 },
  '20 amenities, τ 100,000': { table: amenities(20), threshold: 100_000 },
  '20 amenities, τ 30,000': { table: amenities(20), threshold: 30_000 },
  '20 amenities, τ 1,000, level 3': { table: amenities(20), threshold: 1000, maxLevel: 3 },
  '20 amenities, τ 1,000, level 5': { table: amenities(20), threshold: 1000, maxLevel: 5 },
  '35 amenities, τ 400,000': { table: amenities(35), threshold: 400_000 },
  '35 amenities, τ 400,000, level 4': { table: amenities(35), threshold: 400_000, maxLevel: 4 },
  '35 amenities, τ 200,000, level 4': { table: amenities(35), threshold: 200_000, maxLevel: 4 },
  '50 rows of 18 yes/no, τ 2': { table: random(times(18, 2), 50), threshold: 2 },
  '8 rows of 22 yes/no, τ 1': { table: random(times(22, 2), 8), threshold: 1 },
  '4 × 60 values, τ 5': { table: random(times(4, 60), 300_000, { skew: 3 }), threshold: 5 },
  '4 × 60 values, τ 500': { table: random(times(4, 60), 300_000, { skew: 3 }), threshold: 500 },
  '50,000 values and 4 × 3, τ 3': { table: random([3, 3, 3, 3, 50_000], 300_000, { skew: 2 }), threshold: 3 },
  '8 × 6 values, τ 30': { table: random(times(8, 6), 200_000, { skew: 2, echo: 0.3 }), threshold: 30 },
  '10 × 5 values, τ 1,000': { table: random(times(10, 5), 200_000, { skew: 2, echo: 0.3 }), threshold: 1000 },
  '20 × 10 values, τ 30, level 3': { table: random(times(20, 10), 100_000, { skew: 2 }), threshold: 30, maxLevel: 3 },
  '30 × 4 values, τ 30, level 3': { table: random(times(30, 4), 100_000, { skew: 2 }), threshold: 30, maxLevel: 3 },
  '14 × 6 alike values, τ 30': { table: random(times(14, 6), 5000, { skew: 2, echo: 0.8 }), threshold: 30 },
  '16 skewed × 4 values, τ 30': { table: random(times(16, 4), 5000, { skew: 30 }), threshold: 30 },
  '3 × 1,000 values, τ 3': { table: random(times(3, 1000), 300_000, { skew: 6 }), threshold: 3 },
  '20 alike yes/no, τ 500': { table: random(times(20, 2), 50_000, { echo: 0.95 }), threshold: 500 },
  '22 nearly constant, τ 30': { table: random(times(22, 2), 50_000, { skew: 100 }), threshold: 30 },
  '80 nearly constant, τ 30': { table: random(times(80, 2), 50_000, { skew: 100 }), threshold: 30 },
};
