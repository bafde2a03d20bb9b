import fc from 'fast-check';
import { beforeEach, expect, it } from 'vitest';
import { useBundledApp } from '../support/apps.js';
import { addPosts, addTechs, assignments, tagLinks } from '../support/fixtures.js';

const app = useBundledApp();
beforeEach(async () => {
  await addPosts(app.prisma);
  await addTechs(app.prisma);
});

const LOCATIONS = { 41: 'Airport', 42: 'Bridge', 43: 'Canal', 44: 'Depot' };
const JOBS = { 51: 'Fitter', 52: 'Lead' };
const TAGS = { 11: 'Day', 12: 'Night', 13: 'Remote', 14: 'Travel' };

const job = fc.constantFrom(51, 52);
const ext = fc.constantFrom(null, '1', '007', '<b>&"', 'ü, %2C');
const perLocation = (arbitrary) => fc.record(Object.fromEntries(Object.keys(LOCATIONS).map((id) => [id, arbitrary])));
const links = perLocation(fc.option(fc.record({ jobId: job, ext }), { freq: 2 }));

const asRows = (state) => [
  ...Object.entries(state).flatMap(([id, link]) => (link ? [`31 ${id} ${link.jobId} ${link.ext}`] : [])),
  '32 42 52 null',
];

async function store(state) {
  await app.prisma.techsLocations.deleteMany({ where: { techId: 31 } });
  const data = Object.entries(state).flatMap(([id, link]) =>
    link ? [{ techId: 31, locationId: Number(id), ...link }] : [],
  );
  await app.prisma.techsLocations.createMany({ data });
}

function enter(form, state) {
  for (const [id, link] of Object.entries(state)) {
    form.fillRow(
      'TechsLocations',
      LOCATIONS[id],
      link ? { Selected: true, JobId: JOBS[link.jobId], Ext: link.ext ?? '' } : { Selected: false },
    );
  }
  return form;
}

it('leaves a checkbox table holding what the form said, for any stored links, any edit and any field order', async () => {
  const property = fc.asyncProperty(links, links, fc.infiniteStream(fc.nat()), async (stored, wanted, ranks) => {
    await store(stored);
    const shuffled = (fields) =>
      fields
        .map((field) => [ranks.next().value, field])
        .sort(([a], [b]) => a - b)
        .map(([, field]) => field);
    expect((await enter(await app.open('/Tech/Edit/31'), wanted).submit(shuffled)).status).toBe(303);
    expect(await assignments(app)).toEqual(asRows(wanted));
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

it('leaves a listbox holding what the form said, for any stored links and any selection', async () => {
  const tags = fc.subarray(Object.keys(TAGS));
  const property = fc.asyncProperty(tags, tags, async (stored, wanted) => {
    await app.prisma.jobPost.update({
      where: { id: 1 },
      data: { jobTags: { set: stored.map((id) => ({ id: Number(id) })) } },
    });
    await (await app.open('/JobPost/Edit/1')).fill({ SelectedJobTags: wanted.map((id) => TAGS[id]) }).submit();
    expect(await tagLinks(app)).toEqual([...wanted.map((id) => `1 ${id}`), '2 12', '2 13']);
  });
  await fc.assert(property, { seed: 2, numRuns: 30 });
});

/** What one link should become, or `undefined` where saving would silently undo someone else's change. */
function merged(seen, mine, stored) {
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  if (same(seen, mine)) return stored;
  if (!mine) return !stored || same(seen, stored) ? null : undefined;
  if (!stored) return seen ? undefined : mine;
  const result = { ...stored };
  for (const cell of ['jobId', 'ext']) {
    const base = seen?.[cell] ?? null;
    if (mine[cell] === base) continue;
    if (stored[cell] !== base && stored[cell] !== mine[cell]) return undefined;
    result[cell] = mine[cell];
  }
  return result;
}

it('loses no change that got a 303, however editors interleave', async () => {
  const tweak = fc.oneof(
    { weight: 5, arbitrary: fc.constant({}) },
    { weight: 1, arbitrary: fc.constant(null) },
    { weight: 3, arbitrary: fc.record({ jobId: job, ext }, { requiredKeys: [] }) },
  );
  // An editor's first turn opens the form, the next saves it, and so on.
  const turns = fc.array(fc.record({ editor: fc.nat(2), tweaks: perLocation(tweak) }), { minLength: 8, maxLength: 12 });
  const statuses = new Set();

  const property = fc.asyncProperty(links, turns, async (initial, schedule) => {
    await store(initial);
    let state = initial;
    const open = new Map();
    for (const { editor, tweaks } of schedule) {
      if (!open.has(editor)) {
        open.set(editor, { form: await app.open('/Tech/Edit/31'), seen: state });
        continue;
      }
      const { form, seen } = open.get(editor);
      open.delete(editor);
      const byLocation = (valueOf) => Object.fromEntries(Object.keys(LOCATIONS).map((id) => [id, valueOf(id)]));
      const mine = byLocation(
        (id) =>
          tweaks[id] &&
          (Object.keys(tweaks[id]).length > 0 ? { jobId: 51, ext: null, ...seen[id], ...tweaks[id] } : seen[id]),
      );
      const next = byLocation((id) => merged(seen[id], mine[id], state[id]));
      const { status } = await enter(form, mine).submit();
      statuses.add(status);
      expect(status).toBe(Object.values(next).includes(undefined) ? 409 : 303);
      if (status === 303) state = next;
      expect(await assignments(app)).toEqual(asRows(state));
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 25 });
  expect([...statuses].sort()).toEqual([303, 409]);
});
