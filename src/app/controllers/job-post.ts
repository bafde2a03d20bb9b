import { ModelController, type Form } from '../../index.js';
import { loadJobPostViewModel, type JobPostViewModel } from '../view-models/job-post.js';

/** The pages under /JobPost. What is not overridden here works as on the generic pages. */
export class JobPostController extends ModelController {
  override readonly listColumns = ['title', 'employer', 'jobTags'];

  /** Nothing else is bound, whatever is posted. */
  override readonly editable = ['title', 'employer', 'jobTags'];

  override loadForm(form: Form): Promise<JobPostViewModel> {
    return loadJobPostViewModel(form);
  }
}
