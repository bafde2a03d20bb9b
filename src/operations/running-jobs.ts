import { Job } from '../store/job.js';

/** Identifies the jobs of one posted form. Only the browser that posted it can ask about them. */
export interface JobName {
  browser: string;
  /** The id of the form that was posted, or the path of a form that has no id. */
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

  /** The oldest first. A form that is posted twice may have two. */
  named({ browser, form }: JobName): Job[] {
    return [...this.names].filter(([, name]) => name.browser === browser && name.form === form).map(([job]) => job);
  }
}
