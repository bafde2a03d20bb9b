import { JOINERY_JOBS } from './jobs.js';
import { compare } from './measure.js';
import { startJoinery } from './servers.js';

/** More than usual, as the differences are small. */
const ROUNDS = 30;

/** For listing and opening: the median under each policy, over that without one. */
export async function measurePolicies(database) {
  const [{ employerId }] = await database.query('SELECT "employerId" FROM "JobPost" WHERE id = 3');
  const cases = {
    'no policy, as a check': {},
    'the 1,000 posts of one employer': { JobPost: { employerId } },
    'that, and a policy on employers and on tags': {
      JobPost: { employerId },
      Employer: { id: employerId },
      JobTag: { id: { gt: 0 } },
    },
    'all 100,000 posts, by a range of employers': { JobPost: { employerId: { gt: 0 } } },
  };
  const contenders = [];
  for (const where of [{}, ...Object.values(cases)])
    contenders.push({ server: await startJoinery(database, where), jobs: JOINERY_JOBS });
  const ratios = [];
  for (const name of Object.keys(JOINERY_JOBS).slice(0, 2)) {
    const [plain, ...others] = await compare(name, contenders, ROUNDS);
    ratios.push(others.map(({ median }) => (median / plain.median).toFixed(2)));
  }
  for (const { server } of contenders) await server.stop();
  return Object.keys(cases).map((name, index) => [name, ...ratios.map((ofJob) => ofJob[index])]);
}
