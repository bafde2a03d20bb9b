// No two tables share an id, so that a value written to the wrong column cannot pass for the right one.

const named = (column, firstId, names) => ({
  data: names.map((name, index) => ({ id: firstId + index, [column]: name })),
});

export const numbered = (column, firstId, count, label) =>
  named(
    column,
    firstId,
    Array.from({ length: count }, (_, index) => `${label} ${String(index + 1).padStart(4, '0')}`),
  );

/** Post 1 (Nurse, at Acme) has the tags 11 and 12. Post 2 (Driver, at Birch) has 12 and 13. */
export async function addPosts(prisma) {
  await prisma.employer.createMany(named('fullName', 21, ['Acme', 'Birch']));
  await prisma.jobTag.createMany(named('tag', 11, ['Day', 'Night', 'Remote', 'Travel']));
  await prisma.jobPost.create({
    data: { id: 1, title: 'Nurse', employerId: 21, jobTags: { connect: [{ id: 11 }, { id: 12 }] } },
  });
  await prisma.jobPost.create({
    data: { id: 2, title: 'Driver', employerId: 22, jobTags: { connect: [{ id: 12 }, { id: 13 }] } },
  });
}

/** Tech 31 (Ann) works at 42 and 43. Tech 32 (Bob) works at 42. */
export async function addTechs(prisma) {
  await prisma.tech.createMany(named('techName', 31, ['Ann', 'Bob']));
  await prisma.location.createMany(named('name', 41, ['Airport', 'Bridge', 'Canal', 'Depot']));
  await prisma.job.createMany(named('title', 51, ['Fitter', 'Lead']));
  await prisma.techsLocations.createMany({
    data: [
      { techId: 31, locationId: 42, jobId: 51, ext: '100' },
      { techId: 31, locationId: 43, jobId: 52, ext: '200' },
      { techId: 32, locationId: 42, jobId: 52, ext: null },
    ],
  });
}

export const tagLinks = (app) => app.rows('_JobPostToJobTag', 'A', 'B');
export const assignments = (app) => app.rows('TechsLocations', 'techId', 'locationId', 'jobId', 'ext');

export { named };
