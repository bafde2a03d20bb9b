import { JobPostController } from './controllers/job-post.js';
import { TechController } from './controllers/tech.js';
import { projectFile } from './database.js';

/** The options that the bundled app passes to Joinery: its home page, its views and its two custom controllers. */
export const appPages = {
  home: 'JobPost',
  views: projectFile('views'),
  controllers: { JobPost: new JobPostController(), Tech: new TechController() },
};
