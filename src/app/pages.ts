import { JobPostController } from './controllers/job-post.js';
import { TechController } from './controllers/tech.js';
import { projectFile } from './database.js';

/** All that the bundled app adds to the generic pages. */
export const appPages = {
  home: 'JobPost',
  views: projectFile('views'),
  controllers: {
    JobPost: new JobPostController(),
    Tech: new TechController(),
  },
};
