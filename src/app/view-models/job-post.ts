import type { FormOf, Option } from '../../index.js';
import type { PrismaClient } from '../../../prisma/generated/client.js';

/** What views/JobPost/form.ejs shows: the stored record, with any unsaved changes on top. */
export interface JobPostViewModel {
  JobPost: { Title: string; EmployerId: string };
  AllEmployers: Option[];
  AllJobTags: Option[];
  SelectedJobTags: string[];
}

export async function loadJobPostViewModel(form: FormOf<PrismaClient, 'JobPost'>): Promise<JobPostViewModel> {
  const jobTags = await form.listbox('JobTags');
  return {
    JobPost: form.values('Title', 'EmployerId'),
    AllEmployers: await form.options('EmployerId'),
    AllJobTags: jobTags.all,
    SelectedJobTags: jobTags.selected,
  };
}
