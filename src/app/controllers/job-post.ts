import { ModelController, type FormOf } from '../../index.js';
import type { PrismaClient } from '../../../prisma/generated/client.js';
import { loadJobPostViewModel, type JobPostViewModel } from '../view-models/job-post.js';

/** The pages under /JobPost. What is not overridden here works as on the generic pages. */
export class JobPostController extends ModelController<PrismaClient, 'JobPost'> {
  override readonly listColumns = ['title', 'employer', 'jobTags'] as const;

  /** Nothing else is bound, whatever is posted. */
  override readonly editable = ['title', 'employer', 'jobTags'] as const;

  override loadForm(form: FormOf<PrismaClient, 'JobPost'>): Promise<JobPostViewModel> {
    return loadJobPostViewModel(form);
  }
}
