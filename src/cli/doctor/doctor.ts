import { optionalKeyOf } from '../../model/fields/keys.js';
import type { Field, Join, Model } from '../../model/schema/description.js';
import { isEnforcedUnique } from '../../model/schema/joins.js';
import { allOf, counted } from '../../model/schema/words.js';
import { codecOf } from '../../store/codecs.js';
import { danglingLinks, duplicatePairs, oneSidedLinks, pairOf, type Decay } from '../../store/read/integrity-checks.js';
import { readerOf, walk } from '../../store/read/walk.js';
import type { Session } from '../../store/session.js';
import { acyclicEdgesOf, describePath, type Edges } from '../../store/write/cycles.js';
import { someCycle, withoutDeadEnds, type Graph } from '../../store/write/graph.js';
import { mapInTurn } from '../../util/collections.js';
import { keyPartInWords, printable, type Finding } from './finding.js';
import { misfits } from './misfits.js';
import { lacksUnique, missingCascades, missingIndexes, missingUnique } from './structure.js';

const MAX_CYCLES = 10;

/**
 * Reads the schema and the database, and writes nothing. A table's findings come in the order in which to fix them.
 * `hasForeignKeys` is false where Prisma does their work itself, and none is expected in the database.
 */
export async function examine(db: Session, hasForeignKeys: boolean): Promise<Finding[]> {
  const findings = await mapInTurn(
    [...db.schema.models, ...db.schema.implicitJoins].filter(({ actual }) => !actual?.obstacle),
    async (model) => [
      ...(model.join ? await examineJoin(db, model.join) : []),
      ...(hasForeignKeys ? missingCascades(db, model) : []),
      ...(await misfits(db.unscoped, model)),
      ...(await mapInTurn(acyclicEdgesOf(model), (edges) => cycles(db, model, edges))).flat(),
    ],
  );
  return findings.flat().map((finding) => printable(db, finding));
}

async function examineJoin(db: Session, join: Join): Promise<Finding[]> {
  const { model } = join;
  const pair = pairOf(join);
  /** `fixes` says what the statement does: where it mends the rows, and where it can only list them. */
  const report = (
    decay: Decay | undefined,
    fields: Field[],
    problem: (count: number) => string,
    fixes: { mended: string; listed?: string },
  ): Finding[] => {
    if (!decay) return [];
    const examples = allOf(
      decay.examples.map((row) => `(${fields.map((field) => keyPartInWords(field, row)).join()})`),
    );
    const such = `such as ${fields.map(({ column }) => column).join(', ')} = ${examples}`;
    return [
      {
        model,
        problem: `${problem(decay.count)}, ${such}.`,
        fix: decay.remedy ? fixes.mended : (fixes.listed ?? ''),
        sql: decay.remedy ?? decay.listing,
      },
    ];
  };

  const dangling = await mapInTurn(model.references, async (reference) =>
    report(
      await danglingLinks(db, join, reference),
      reference.fields,
      (count) => `Links to missing records: ${counted(count, 'row')} whose ${reference.target.name} does not exist`,
      {
        mended: 'Restore those records, or move the rows to a table of their own.',
        listed:
          'Restore those records, or point the rows at others. They hold more than the link, so this only lists them.',
      },
    ),
  );
  const isUnguarded = lacksUnique(join);
  // A unique index takes "us" and "US" for two, although they point at one record.
  const mayRepeat = isUnguarded || (isEnforcedUnique(model, pair) && pair.some((field) => codecOf(field).isRespelled));
  const repeats = mayRepeat ? await duplicatePairs(db, join) : undefined;
  const duplicates = report(
    repeats,
    pair,
    (count) => `Duplicate pairs: ${counted(count, 'pair')} stored more than once`,
    {
      mended: 'The rows hold nothing but the pair, so keep the first of each.',
      listed: 'The rows hold more than the pair, and may all be right, so this only lists them.',
    },
  );
  const oneSided = report(
    join.symmetric ? await oneSidedLinks(db, join) : undefined,
    pair,
    (count) => `One-sided links: ${counted(count, 'symmetric link')} stored in one direction only`,
    { mended: 'Add the other direction.' },
  );
  // Where links are soft-deleted, a program may well store a pair again beside the removed one.
  const wantsUnique = isUnguarded && !model.softDelete;
  const getsUnique = wantsUnique && (!repeats || repeats.remedy !== undefined);
  const notUnique = wantsUnique ? missingUnique(db, join, getsUnique) : [];
  return [...dangling.flat(), ...duplicates, ...oneSided, ...notUnique, ...missingIndexes(db, join, getsUnique)];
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
