import type { Prisma } from '../../../prisma/generated/client.js';

type Db = Prisma.TransactionClient;

/** A group of related tables in the bundled schema, with the function that inserts its sample records. */
export interface Area {
  name: string;
  /** In an order that is safe for deleting: a table comes before the tables that it points at. */
  tables: string[];
  fill(db: Db): Promise<void>;
}

/** Creates a record for each name, and returns a function from a name to its record's id. */
async function createEach<Name extends string>(
  names: readonly Name[],
  create: (name: Name) => Promise<{ id: number }>,
): Promise<(name: Name) => number> {
  const ids: number[] = [];
  for (const name of names) ids.push((await create(name)).id);
  return (name) => ids[names.indexOf(name)] ?? NaN;
}

async function addJobPortal(db: Db): Promise<void> {
  const employer = await createEach(
    ['Alder Street Clinic', 'Brightwell Logistics', 'Copperline Software', 'Harbour & Hearth Hotels', 'Tern Energy'],
    (fullName) => db.employer.create({ data: { fullName } }),
  );
  const tag = await createEach(
    // prettier-ignore
    ['Apprenticeship', 'Customer service', 'Driving licence', 'Full time', 'Healthcare', 'Leadership', 'Night shifts',
      'Part time', 'PostgreSQL', 'Remote', 'Travel', 'TypeScript'],
    (name) => db.jobTag.create({ data: { tag: name } }),
  );
  const posts: [string, number, Parameters<typeof tag>[0][]][] = [
    ['Backend developer', employer('Copperline Software'), ['Full time', 'PostgreSQL', 'Remote', 'TypeScript']],
    ['Engineering manager', employer('Copperline Software'), ['Full time', 'Leadership', 'Remote']],
    ['Support engineer', employer('Copperline Software'), ['Customer service', 'Part time', 'Remote']],
    ['Practice nurse', employer('Alder Street Clinic'), ['Healthcare', 'Part time']],
    ['Medical receptionist', employer('Alder Street Clinic'), ['Customer service', 'Full time', 'Healthcare']],
    ['Delivery driver', employer('Brightwell Logistics'), ['Driving licence', 'Full time', 'Night shifts']],
    ['Warehouse supervisor', employer('Brightwell Logistics'), ['Leadership', 'Night shifts']],
    ['Night porter', employer('Harbour & Hearth Hotels'), ['Customer service', 'Night shifts', 'Part time']],
    ['Pastry chef', employer('Harbour & Hearth Hotels'), []],
    ['Wind turbine technician', employer('Tern Energy'), ['Apprenticeship', 'Driving licence', 'Travel']],
  ];
  for (const [title, employerId, tags] of posts) {
    const connect = tags.map((name) => ({ id: tag(name) }));
    await db.jobPost.create({ data: { title, employerId, jobTags: { connect } } });
  }
}

async function addFieldService(db: Db): Promise<void> {
  const job = await createEach(['Electrician', 'Inspector', 'Network engineer', 'Site lead'], (title) =>
    db.job.create({ data: { title } }),
  );
  const location = await createEach(
    ['Airport hangar', 'City hospital', 'Harbour terminal', 'Head office', 'North depot', 'Water works'],
    (name) => db.location.create({ data: { name } }),
  );
  const tech = await createEach(
    ['Amara Okafor', 'Jonas Lindqvist', 'Mei Tanaka', 'Rafael Duarte', 'Sofia Marchetti'],
    (techName) => db.tech.create({ data: { techName } }),
  );
  const assignments: [number, number, number, string?][] = [
    [tech('Amara Okafor'), location('City hospital'), job('Site lead'), '4120'],
    [tech('Amara Okafor'), location('Head office'), job('Inspector'), '0042'],
    [tech('Amara Okafor'), location('Water works'), job('Electrician')],
    [tech('Jonas Lindqvist'), location('Airport hangar'), job('Electrician'), '7731'],
    [tech('Jonas Lindqvist'), location('North depot'), job('Site lead'), '2205'],
    [tech('Mei Tanaka'), location('City hospital'), job('Network engineer'), '4188'],
    [tech('Mei Tanaka'), location('Head office'), job('Network engineer'), '0107'],
    [tech('Rafael Duarte'), location('Harbour terminal'), job('Inspector'), '5560'],
  ];
  for (const [techId, locationId, jobId, ext] of assignments)
    await db.techsLocations.create({ data: { techId, locationId, jobId, ext } });
}

async function addSchool(db: Db): Promise<void> {
  const credits = { Calculus: 4, Chemistry: 3, Microeconomics: 3, 'World literature': 2 };
  const course = await createEach(Object.keys(credits) as (keyof typeof credits)[], (title) =>
    db.course.create({ data: { title, credits: credits[title] } }),
  );
  const teaching: [string, number[]][] = [
    ['Helen Achterberg', [course('Calculus'), course('Microeconomics')]],
    ['Tomás Quiroga', [course('Chemistry')]],
    ['Yusuf Demir', [course('Calculus'), course('World literature')]],
  ];
  for (const [name, ids] of teaching)
    await db.instructor.create({ data: { name, courses: { connect: ids.map((id) => ({ id })) } } });
  const student = await createEach(['Chloé Martin', 'Dev Patel', 'Ingrid Solberg', 'Kwame Boateng'], (name) =>
    db.student.create({ data: { name } }),
  );
  const enrollments: [number, number, string, string?][] = [
    [student('Chloé Martin'), course('Calculus'), '2025-09-01', '3.7'],
    [student('Chloé Martin'), course('World literature'), '2026-01-12'],
    [student('Dev Patel'), course('Calculus'), '2025-09-01', '3.3'],
    [student('Dev Patel'), course('Chemistry'), '2025-09-03', '4'],
    [student('Ingrid Solberg'), course('Microeconomics'), '2026-01-12'],
    [student('Kwame Boateng'), course('Chemistry'), '2025-09-02', '2.85'],
  ];
  for (const [studentId, courseId, date, grade] of enrollments)
    await db.enrollment.create({ data: { studentId, courseId, enrollmentDate: new Date(date), grade } });
}

async function addCommunity(db: Db): Promise<void> {
  const member = await createEach(['Aiko Mori', 'Ben Carver', 'Lucía Ortega', 'Noor Haddad'], (name) => {
    const [firstName = '', lastName = ''] = name.split(' ');
    return db.member.create({ data: { firstName, lastName } });
  });
  const friendships: [number, number][] = [
    [member('Aiko Mori'), member('Ben Carver')],
    [member('Aiko Mori'), member('Noor Haddad')],
    [member('Lucía Ortega'), member('Noor Haddad')],
  ];
  for (const [id, friendId] of friendships) {
    const friend = { connect: { id: friendId } };
    await db.member.update({ where: { id }, data: { friends: friend, friendOf: friend } });
  }
  const comment = await createEach(
    ['The garden opens on Saturday.', 'Who has the key to the hall?', 'Thanks for a lovely picnic!'],
    (message) => db.comment.create({ data: { message } }),
  );
  const links: [number, number, number, string?][] = [
    [member('Aiko Mori'), comment('The garden opens on Saturday.'), 99, 'Author'],
    [member('Aiko Mori'), comment('Thanks for a lovely picnic!'), 12],
    [member('Ben Carver'), comment('The garden opens on Saturday.'), 40, 'Co-signed'],
    [member('Noor Haddad'), comment('Who has the key to the hall?'), 99, 'Author'],
  ];
  for (const [memberId, commentId, something, somethingElse] of links)
    await db.memberComment.create({ data: { memberId, commentId, something, somethingElse } });
}

async function addCatalog(db: Db): Promise<void> {
  const product = await createEach(
    ['Camping stove', 'Cast-iron pan', 'Chef’s knife', 'Head torch', 'Vacuum flask'],
    (name) => db.product.create({ data: { name } }),
  );
  const categories: [string, number[]][] = [
    ['Gifts', [product('Vacuum flask'), product('Chef’s knife')]],
    ['Kitchen', [product('Chef’s knife'), product('Cast-iron pan'), product('Vacuum flask')]],
    ['Outdoors', [product('Head torch'), product('Camping stove'), product('Vacuum flask'), product('Cast-iron pan')]],
  ];
  for (const [name, ids] of categories) {
    const create = ids.map((productId, index) => ({ productId, sortOrder: index + 1 }));
    await db.category.create({ data: { name, products: { create } } });
  }
}

async function addRoutes(db: Db): Promise<void> {
  const city = await createEach(['Amsterdam', 'Brussels', 'Cologne', 'Paris'], (name) =>
    db.city.create({ data: { name } }),
  );
  await db.cityDistance.createMany({
    data: [
      { cityAId: city('Amsterdam'), cityBId: city('Brussels'), distance: 210 },
      { cityAId: city('Amsterdam'), cityBId: city('Cologne'), distance: 260 },
      { cityAId: city('Brussels'), cityBId: city('Paris'), distance: 312 },
      { cityAId: city('Cologne'), cityBId: city('Brussels'), distance: 212 },
    ],
  });
}

async function addKitchen(db: Db): Promise<void> {
  const recipe = await createEach(
    ['Béchamel', 'Fresh pasta', 'Lasagne', 'Macaroni cheese', 'Ragù', 'Roux', 'Tomato sauce'],
    (name) => db.recipe.create({ data: { name } }),
  );
  const subRecipes: [number, number[]][] = [
    [recipe('Béchamel'), [recipe('Roux')]],
    [recipe('Ragù'), [recipe('Tomato sauce')]],
    [recipe('Lasagne'), [recipe('Béchamel'), recipe('Fresh pasta'), recipe('Ragù')]],
    [recipe('Macaroni cheese'), [recipe('Béchamel')]],
  ];
  for (const [id, ids] of subRecipes)
    await db.recipe.update({ where: { id }, data: { recipes: { connect: ids.map((subId) => ({ id: subId })) } } });
}

export const areas: Area[] = [
  { name: 'Job portal', tables: ['_JobPostToJobTag', 'JobPost', 'JobTag', 'Employer'], fill: addJobPortal },
  { name: 'Field service', tables: ['TechsLocations', 'Tech', 'Location', 'Job'], fill: addFieldService },
  { name: 'School', tables: ['Enrollment', '_CourseToInstructor', 'Student', 'Course', 'Instructor'], fill: addSchool },
  { name: 'Community', tables: ['MemberComment', '_Friends', 'Member', 'Comment'], fill: addCommunity },
  { name: 'Catalog', tables: ['ProductCategoryXref', 'Product', 'Category'], fill: addCatalog },
  { name: 'Routes', tables: ['CityDistance', 'City'], fill: addRoutes },
  { name: 'Kitchen', tables: ['_RecipeParts', 'Recipe'], fill: addKitchen },
];
