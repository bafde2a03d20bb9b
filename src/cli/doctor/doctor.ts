// The checks that the `doctor` command runs on a database.

import { toDisplayText, typeNounOf } from '../../model/fields/form-texts.js';
import { optionalKeyOf, type Row } from '../../model/fields/keys.js';
import { isInvalidValue } from '../../model/fields/stored-value.js';
import type { Field, Join, Model } from '../../model/schema/description.js';
import { isEnforcedUnique } from '../../model/schema/joins.js';
import { joinAnd, formatCount, truncate } from '../../model/schema/words.js';
import { codecOf } from '../../store/codecs.js';
import { readRunnerFor, readInBatches } from '../../store/read/batches.js';
import {
  findDanglingLinks,
  findDuplicatePairs,
  findOneSidedLinks,
  endFieldsOf,
  type IntegrityProblem,
} from '../../store/read/integrity-checks.js';
import type { Session } from '../../store/session.js';
import { acyclicEdgesOf, describePath, type Edges } from '../../store/write/cycles.js';
import { findCycle, withoutDeadEnds, type Graph } from '../../store/write/graph.js';
import { addToGroup, mapSeries } from '../../util/collections.js';
import { lacksUniquePair, findMissingCascades, findMissingIndexes, reportMissingUnique } from './constraints.js';
import type { Finding } from './finding.js';

const MAX_CYCLES = 10;
const MAX_EXAMPLES = 3;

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
  return findings.flat();
}

/** `repair` describes the SQL if that can repair the rows, and `listOnly` if the SQL can only list them. */
interface Wording {
  problem: (count: number) => string;
  repair: string;
  listOnly?: string;
}

async function checkJoin(db: Session, join: Join): Promise<Finding[]> {
  const { model } = join;
  const pair = endFieldsOf(join);
  const toFindings = (violations: IntegrityProblem | undefined, fields: Field[], wording: Wording): Finding[] => {
    if (!violations) return [];
    const examples = violations.examples.map((row) => `(${fields.map((field) => formatKeyValue(field, row)).join()})`);
    const suchAs = `such as ${fields.map(({ column }) => column).join(', ')} = ${joinAnd(examples)}`;
    const fix = violations.remedy ? wording.repair : (wording.listOnly ?? '');
    const sql = violations.remedy ?? violations.listing;
    return [{ model, problem: `${wording.problem(violations.count)}, ${suchAs}.`, fix, sql }];
  };

  const dangling = await mapSeries(model.references, async (reference) =>
    toFindings(await findDanglingLinks(db, join, reference), reference.fields, {
      problem: (count) =>
        `Links to missing records: ${formatCount(count, 'row')} whose ${reference.target.name} does not exist`,
      repair: 'Restore those records, or move the rows to a table of their own.',
      listOnly:
        'Restore those records, or point the rows at others. They hold more than the link, so this only lists them.',
    }),
  );
  const isUniqueMissing = lacksUniquePair(join);
  // Even a unique index allows both "us" and "US", although they may reference the same record.
  const mayRepeat =
    isUniqueMissing || (isEnforcedUnique(model, pair) && pair.some((field) => codecOf(field).mayDifferFromTarget));
  const repeatedPairs = mayRepeat ? await findDuplicatePairs(db, join) : undefined;
  const duplicates = toFindings(repeatedPairs, pair, {
    problem: (count) => `Duplicate pairs: ${formatCount(count, 'pair')} stored more than once`,
    repair: 'The rows hold nothing but the pair, so keep the first of each.',
    listOnly: 'The rows hold more than the pair, and may all be right, so this only lists them.',
  });
  const oneSided = toFindings(join.symmetric ? await findOneSidedLinks(db, join) : undefined, pair, {
    problem: (count) => `One-sided links: ${formatCount(count, 'symmetric link')} stored in one direction only`,
    repair: 'Add the other direction.',
  });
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

/** Finds stored values that are not valid for their field. There is no SQL fix: only a person knows what was meant. */
async function findInvalidValues(db: Session, model: Model): Promise<Finding[]> {
  if (model.actual?.isView !== false) return [];
  const tallies = new Map(model.fields.map((field) => [field, { count: 0, examples: [] as string[] }]));
  for await (const rows of readInBatches(readRunnerFor(db), model, model.fields)) {
    for (const [field, tally] of tallies) {
      for (const row of rows) {
        const value = row[field.name];
        const isInvalid = isInvalidValue(value) || (value === null && field.required && !field.actual?.isReadDenied);
        if (isInvalid && tally.count++ < MAX_EXAMPLES) tally.examples.push(formatExample(model, field, row));
      }
    }
  }
  return [...tallies]
    .filter(([, { count }]) => count > 0)
    .map(([field, { count, examples }]) => ({
      model,
      problem: `Values that do not fit: ${field.column} is not ${typeNounOf(field)} in ${formatCount(count, 'row')}, such as ${joinAnd(examples)}.`,
      fix: "They are shown as stored. Correct each on its record's page or in SQL, or change the field's type in the schema.",
    }));
}

function formatExample({ key }: Model, field: Field, row: Row): string {
  const value = row[field.name];
  const quoted = field.hidden ? 'a hidden value' : JSON.stringify(truncate(toDisplayText(field, value), 40));
  const shown = value === null ? 'NULL' : quoted;
  const where = key.map((keyField) => `${keyField.column} = ${formatKeyValue(keyField, row)}`).join(', ');
  return where ? `${shown} (${where})` : shown;
}

/** Formats one column of a key so that a person can find the row with SQL. */
function formatKeyValue(field: Field, row: Row): string {
  return row[field.name] === null ? 'NULL' : toDisplayText(field, row[field.name]) || "''";
}
