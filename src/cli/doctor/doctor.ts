// The checks that the `doctor` command runs on a database.

import { optionalKeyOf } from '../../model/fields/keys.js';
import type { Field, Join, Model } from '../../model/schema/description.js';
import { isEnforcedUnique } from '../../model/schema/joins.js';
import { joinAnd, formatCount } from '../../model/schema/words.js';
import { codecOf } from '../../store/codecs.js';
import {
  findDanglingLinks,
  findDuplicatePairs,
  findOneSidedLinks,
  endFieldsOf,
  type IntegrityProblem,
} from '../../store/read/integrity-checks.js';
import { readRunnerFor, readInBatches } from '../../store/read/batches.js';
import type { Session } from '../../store/session.js';
import { acyclicEdgesOf, describePath, type Edges } from '../../store/write/cycles.js';
import { findCycle, withoutDeadEnds, type Graph } from '../../store/write/graph.js';
import { addToGroup, mapSeries } from '../../util/collections.js';
import { formatKeyValue, withPrintableSql, type Finding } from './finding.js';
import { findInvalidValues } from './invalid-values.js';
import { lacksUniquePair, findMissingCascades, findMissingIndexes, reportMissingUnique } from './constraints.js';

const MAX_CYCLES = 10;

/**
 * Returns the problems in the database, without changing it. Each table's findings are in the order in which to fix
 * them. `hasForeignKeys` is false with `relationMode = "prisma"`, where the database is not expected to have any.
 */
export async function findProblems(db: Session, hasForeignKeys: boolean): Promise<Finding[]> {
  const models = [...db.schema.models, ...db.schema.implicitJoins].filter(({ actual }) => !actual?.obstacle);
  const findings = await mapSeries(models, async (model) => [
    ...(model.join ? await checkJoin(db, model.join) : []),
    ...(hasForeignKeys ? findMissingCascades(db, model) : []),
    ...(await findInvalidValues(db.unscoped, model)),
    ...(await mapSeries(acyclicEdgesOf(model), (edges) => findCycles(db, model, edges))).flat(),
  ]);
  return findings.flat().map((finding) => withPrintableSql(db, finding));
}

async function checkJoin(db: Session, join: Join): Promise<Finding[]> {
  const { model } = join;
  const pair = endFieldsOf(join);
  /** `fixes.repair` describes the SQL if it can repair the rows, and `fixes.listOnly` if it can only list them. */
  const toFindings = (
    violations: IntegrityProblem | undefined,
    fields: Field[],
    problem: (count: number) => string,
    fixes: { repair: string; listOnly?: string },
  ): Finding[] => {
    if (!violations) return [];
    const examples = violations.examples.map((row) => `(${fields.map((field) => formatKeyValue(field, row)).join()})`);
    const suchAs = `such as ${fields.map(({ column }) => column).join(', ')} = ${joinAnd(examples)}`;
    const fix = violations.remedy ? fixes.repair : (fixes.listOnly ?? '');
    const sql = violations.remedy ?? violations.listing;
    return [{ model, problem: `${problem(violations.count)}, ${suchAs}.`, fix, sql }];
  };

  const dangling = await mapSeries(model.references, async (reference) =>
    toFindings(
      await findDanglingLinks(db, join, reference),
      reference.fields,
      (count) => `Links to missing records: ${formatCount(count, 'row')} whose ${reference.target.name} does not exist`,
      {
        repair: 'Restore those records, or move the rows to a table of their own.',
        listOnly:
          'Restore those records, or point the rows at others. They hold more than the link, so this only lists them.',
      },
    ),
  );
  const isUniqueMissing = lacksUniquePair(join);
  // Even a unique index allows both "us" and "US", although they may reference the same record.
  const mayRepeat =
    isUniqueMissing || (isEnforcedUnique(model, pair) && pair.some((field) => codecOf(field).mayDifferFromTarget));
  const repeatedPairs = mayRepeat ? await findDuplicatePairs(db, join) : undefined;
  const duplicates = toFindings(
    repeatedPairs,
    pair,
    (count) => `Duplicate pairs: ${formatCount(count, 'pair')} stored more than once`,
    {
      repair: 'The rows hold nothing but the pair, so keep the first of each.',
      listOnly: 'The rows hold more than the pair, and may all be right, so this only lists them.',
    },
  );
  const oneSided = toFindings(
    join.symmetric ? await findOneSidedLinks(db, join) : undefined,
    pair,
    (count) => `One-sided links: ${formatCount(count, 'symmetric link')} stored in one direction only`,
    { repair: 'Add the other direction.' },
  );
  // With soft deletes, an app may rightly store a pair again next to the deleted row, so do not ask for uniqueness.
  const wantsUnique = isUniqueMissing && !model.softDelete;
  const canAddUnique = wantsUnique && (!repeatedPairs || repeatedPairs.remedy !== undefined);
  const notUnique = wantsUnique ? reportMissingUnique(db, join, canAddUnique) : [];
  return [...dangling.flat(), ...duplicates, ...oneSided, ...notUnique, ...findMissingIndexes(db, join, canAddUnique)];
}

/** Reports cycles in a relation that must have none. Each is broken in memory before looking for the next. */
async function findCycles(db: Session, model: Model, edges: Edges): Promise<Finding[]> {
  let graph: Graph = new Map();
  for await (const rows of readInBatches(readRunnerFor(db), model, [...edges.from, ...edges.to.fields])) {
    for (const row of rows) {
      const [from, to] = [optionalKeyOf(edges.from, row), optionalKeyOf(edges.to.fields, row)];
      if (from && to) addToGroup(graph, from, to);
    }
  }
  const findings: Finding[] = [];
  for (graph = withoutDeadEnds(graph); graph.size > 0 && findings.length < MAX_CYCLES; graph = withoutDeadEnds(graph)) {
    const cycle = findCycle(graph);
    const [from = '', to = ''] = cycle.slice(-2);
    const fix = `Remove one of these links on the record's page, such as ${await describePath(db, edges, [from, to])}.`;
    findings.push({ model, problem: `Cycle: ${await describePath(db, edges, cycle)}.`, fix });
    graph.set(from, graph.get(from)?.filter((next) => next !== to) ?? []);
  }
  return findings;
}
