import { Job } from '../store/job.js';

/** Who may ask about a job, and what they call it. */
export interface JobName {
  browser: string;
  /** The id of the form that was posted, or the path of one that has none. */
  form: string;
}

/** The writes that this process has under way, so that the page which is waiting for one can show it and cancel it. */
export class RunningJobs {
  private readonly names = new Map<Job, JobName>();

  async run<T>(name: JobName, work: (job: Job) => Promise<T>): Promise<T> {
    const job = new Job();
    this.names.set(job, name);
    try {
      return await work(job);
    } finally {
      this.names.delete(job);
    }
  }

  /** The oldest first. A second click makes a second. */
  named({ browser, form }: JobName): Job[] {
    return [...this.names].filter(([, name]) => name.browser === browser && name.form === form).map(([job]) => job);
  }
}
