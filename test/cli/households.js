import { csvOf } from '../support/program.js';

/** Synthetic. At 30 it has a rare value (island), two surprises (F husband, M wife) and two thin gaps. */
export const HOUSEHOLDS = csvOf('sex,role,site', {
  'M,husband,north': 300,
  'M,husband,south': 280,
  'F,husband,north': 1,
  'F,wife,north': 290,
  'F,wife,south': 310,
  'M,single,north': 100,
  'F,single,north': 110,
  'M,single,south': 25,
  'F,single,south': 20,
  'M,single,island': 3,
});

/** Of 1,000 people, 100 are on the island and 100 are single in the south, so 20% are in a gap. */
export const CENSUS = `sex,role,site,people
Male,husband,north,160
Male,husband,south,160
Female,wife,north,160
Female,wife,south,160
Male,single,north,80
Female,single,north,80
Male,single,south,50
Female,single,south,50
Male,single,island,100
`;

export const CENSUS_FLAGS = ['--weight-column', 'people', '--map', 'sex=Female:F,Male:M'];
