import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import typescript from 'typescript';
import { expect, it } from 'vitest';
import { findCycle, withoutDeadEnds } from '../src/store/write/graph.js';

const sources = ['src', 'prisma', 'scripts'].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .map((file) => path.join(folder, file))
    .filter((file) => file.endsWith('.ts') && !file.includes('generated')),
);

const importsOf = (file) =>
  typescript
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.map(({ fileName }) => path.join(path.dirname(file), fileName).replace(/\.js$/, '.ts'))
    .filter((imported) => sources.includes(imported));

it.each([
  ['files', (file) => file],
  ['folders', (file) => /^src\/[^/]+|^[^/]+/.exec(file)[0]],
])('has no circle of imports between %s, not even of types', (_, partOf) => {
  const graph = new Map(sources.map((file) => [partOf(file), []]));
  for (const file of sources)
    graph.get(partOf(file)).push(
      ...importsOf(file)
        .map(partOf)
        .filter((other) => other !== partOf(file)),
    );
  const loops = withoutDeadEnds(graph);
  expect([...graph.values()].flat().length).toBeGreaterThan(100);
  expect(loops.size > 0 ? findCycle(loops) : []).toEqual([]);
});

it('reads the rows of a model only through the scope of the person who asks', () => {
  const namingTables = sources.filter(
    (file) => /\.table\(/.test(readFileSync(file, 'utf8')) && !/store.write|doctor/.test(file),
  );
  // None of these gives a row to a page: they state the scope, plan a delete, or work on Joinery's own tables.
  expect(namingTables.sort()).toEqual(
    [
      'history/recorded-rows',
      'own/table',
      'read/delete-plan',
      'read/integrity-checks',
      'sql/conditions',
      'sql/results',
      'sql/scope',
    ].map((name) => `src/store/${name}.ts`),
  );
});
