const AGES = { child: 12, adult: 35, senior: 70 };

/** The groups with other than 40 patients. */
const SIZES = {
  'F senior North': 3,
  'M senior North': 2,
  'F child Coast': 0,
  'M child Coast': 0,
  'F adult Isles': 4,
  'F child Isles': 20,
  'F senior Isles': 20,
};

export const HEADER = 'patient,sex,age,site,recovered';

/**
 * A synthetic file. With age cut at 18 and 64 and a threshold of 10 it has three gaps:
 * children at Coast (0 rows), seniors at North (5 rows), and adult women at Isles (4 rows).
 */
export function clinicCsv() {
  const lines = [HEADER];
  for (const sex of ['F', 'M']) {
    for (const [band, age] of Object.entries(AGES)) {
      for (const site of ['North', 'Coast', 'Isles']) {
        for (let row = 0; row < (SIZES[`${sex} ${band} ${site}`] ?? 40); row++) {
          const place = site === 'Isles' ? ['Skye', 'Mull'][row % 2] : site;
          const recovered = (sex === 'F' && band === 'senior') === (row % 7 === 0) ? 'yes' : 'no';
          lines.push([`P${1000 + lines.length}`, sex, age - 6 + (row % 12), place, recovered].join(','));
        }
      }
    }
  }
  return lines.join('\n');
}

const clinicOptions = {
  attributes: [
    { name: 'sex' },
    { name: 'age', bins: { cuts: [18, 64], labels: ['child', 'adult', 'senior'] } },
    { name: 'site', groups: [{ label: 'Isles', values: ['Skye', 'Mull'] }] },
  ],
  label: { name: 'recovered' },
};

export async function startRun(server, input) {
  const { runStart } = await server.graphql(
    'mutation ($input: RunStartInput!) { runStart(input: $input) { run { id } } }',
    { input },
  );
  return `/app/datasets/${encodeURIComponent(input.dataset)}/runs/${runStart.run.id}`;
}

/** Imports the file and finds its gaps through the API. Gives the path of the run's view. */
export async function analyseClinic(server, dataset) {
  await server.upload(dataset, clinicCsv(), clinicOptions);
  return startRun(server, { dataset, threshold: 10, waitSeconds: 60 });
}
