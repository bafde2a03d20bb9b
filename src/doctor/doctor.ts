import { mapInTurn } from '../collections.js';
import { keyOf, optionalKeyOf } from '../fields/keys.js';
import type { Field, Join, Model } from '../schema/description.js';
import { allOf, counted } from '../schema/words.js';
import { indexesOf } from '../store/read/catalogue.js';
import { danglingLinks, duplicatePairs, oneSidedLinks, type Decay } from '../store/read/decay.js';
import { readerOf, walk } from '../store/read/walk.js';
import type { Session } from '../store/session.js';
import { acyclicEdgesOf, describePath, type Edges } from '../store/write/cycles.js';
import { someCycle, withoutDeadEnds, type Graph } from '../store/write/graph.js';
import type { Finding } from './finding.js';
import { missingCascades, missingIndexes, missingUnique, pairOf } from './structure.js';

const MAX_CYCLES = 10;

/**
 * Reads the schema and the database, and writes nothing. A table's findings come in the order in which to fix them.
 * `hasForeignKeys` is false where Prisma does their work itself, and none is expected in the database.
 */
export async function examine(db: Session, hasForeignKeys: boolean): Promise<Finding[]> {
  const findings = await mapInTurn([...db.schema.models, ...db.schema.implicitJoins], async (model) => [
    ...(model.join ? await examineJoin(db, model.join) : []),
    ...(hasForeignKeys ? await missingCascades(db, model) : []),
    ...(await mapInTurn(acyclicEdgesOf(model), (edges) => cycles(db, model, edges))).flat(),
  ]);
  return findings.flat();
}

async function examineJoin(db: Session, join: Join): Promise<Finding[]> {
  const { model } = join;
  const pair = pairOf(join);
  const findings: Finding[] = [];
  const report = (decay: Decay | undefined, fields: Field[], problem: (count: number) => string, fix: string): void => {
    if (!decay) return;
    const examples = allOf(decay.examples.map((row) => `(${keyOf(fields, row)})`));
    findings.push({
      model,
      problem: `${problem(decay.count)}, such as ${fields.map(({ column }) => column).join(', ')} = ${examples}.`,
      fix,
      sql: decay.remedy,
    });
  };

  for (const reference of model.references) {
    const problem = (count: number): string =>
      `Links to missing records: ${counted(count, 'row')} whose ${reference.target.name} does not exist`;
    report(await danglingLinks(db, reference), reference.fields, problem, 'Restore those records, or delete the rows.');
  }
  const indexes = await indexesOf(db, model);
  const notUnique = missingUnique(db, join, indexes);
  if (notUnique.length > 0) {
    const fix = 'Compare their payload, then delete all but the first row of each.';
    report(
      await duplicatePairs(db, model, pair),
      pair,
      (count) => `Duplicate pairs: ${counted(count, 'pair')} stored more than once`,
      fix,
    );
  }
  if (join.symmetric) {
    const problem = (count: number): string =>
      `One-sided links: ${counted(count, 'symmetric link')} stored in one direction only`;
    report(await oneSidedLinks(db, join), pair, problem, 'Add the other direction.');
  }
  return [...findings, ...notUnique, ...missingIndexes(db, join, indexes, notUnique.length > 0)];
}

async function cycles(db: Session, model: Model, edges: Edges): Promise<Finding[]> {
  let graph: Graph = new Map();
  for await (const rows of walk(readerOf(db), model, [...edges.from, ...edges.to.fields])) {
    for (const row of rows) {
      const [from, to] = [optionalKeyOf(edges.from, row), optionalKeyOf(edges.to.fields, row)];
      if (from && to && !graph.get(from)?.push(to)) graph.set(from, [to]);
    }
  }
  const findings: Finding[] = [];
  for (graph = withoutDeadEnds(graph); graph.size > 0 && findings.length < MAX_CYCLES; graph = withoutDeadEnds(graph)) {
    const cycle = someCycle(graph);
    const [from = '', to = ''] = cycle.slice(-2);
    const fix = `Remove one of these links on the record's page, such as ${await describePath(db, edges, [from, to])}.`;
    findings.push({ model, problem: `Cycle: ${await describePath(db, edges, cycle)}.`, fix });
    graph.set(from, graph.get(from)?.filter((next) => next !== to) ?? []);
  }
  return findings;
}
