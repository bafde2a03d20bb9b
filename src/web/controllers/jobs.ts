// Lets a page's script show the progress of its posted form, and cancel it. The outcome comes in the answer to the post.

import type { Job } from '../../store/job.js';
import type { Visit } from '../visit/visit.js';

/** GET /_job?form={name} */
export function jobProgress(visit: Visit): void {
  const [job] = jobsAskedFor(visit);
  visit.response.json({ state: job ? (job.hasStarted ? 'working' : 'waiting') : 'unknown', ...job?.progress });
}

/** POST /_job/cancel?form={name} */
export function cancelJob(visit: Visit): void {
  const jobs = jobsAskedFor(visit);
  for (const job of jobs) job.cancel();
  visit.response.json({ state: jobs.length > 0 ? 'cancelling' : 'unknown' });
}

function jobsAskedFor({ site, browser, query }: Visit): Job[] {
  return site.jobs.named({ browser, form: query.one('form') ?? '' });
}
