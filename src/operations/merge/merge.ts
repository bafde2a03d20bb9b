import { pick, type Row } from '../../model/fields/keys.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { allOf, counted } from '../../model/schema/words.js';
import { losesValues } from '../../store/history/record.js';
import { MERGE } from '../../store/history/tables.js';
import { encodeRow, isSame } from '../../store/history/values.js';
import { nameRows } from '../../store/read/names.js';
import type { Session } from '../../store/session.js';
import type { Step } from '../../store/write/journal.js';
import { spareValues } from '../../store/write/spare-values.js';
import { readAgain } from '../../store/write/statements.js';
import type { Writer } from '../../store/write/writer.js';
import { distinct } from '../../util/collections.js';
import { refuseMasks } from './admission.js';
import { handOver } from './handover.js';
import { Mover } from './mover.js';
import { countRelated, referencesInUse } from './pointers.js';
import { repairSymmetricLinks } from './repair-symmetric-links.js';
import type { MergeReport } from './report.js';
import type { MergeRequest } from './request.js';
import { loopsThrough, refuseNewLoops, untie, untied } from './trees.js';
import { readMerged, rewrite, sourcesOf, survivorAmong, valuesFrom } from './values.js';

export interface Merged {
  survivor: string;
  /** "“Ann” and “Anne”" */
  losers: string;
}

/** Makes several records one. Nothing is left that points at a loser, and `report` says what it took. */
export async function mergeRecords(given: Writer, request: MergeRequest, report: MergeReport): Promise<Merged> {
  const writer = given.with({ reinsertsRows: true, movesRows: true, recordsEveryState: true });
  const { db, guard, journal } = writer;
  const { model } = request;
  const seen = await readMerged(db, request);
  const names = await namesOf(db, request, seen);
  const visible = db.viewer.inputsOf(model).flatMap(({ fields }) => fields);
  report.dependsOn([
    request.survivor,
    seen.map((record) => encodeRow(visible, record)),
    await countRelated(db, model, seen),
  ]);
  const noteLosses = (steps: Step[]): void => void (report.losesValues ||= steps.some(losesValues));
  journal.listeners.push(noteLosses);

  const records = await readAgain(db.unscoped, model, seen);
  await guard.claim(model, [{ record: survivorAmong(request, records), at: {} }]);
  await guard.claimForDelete(model, losersAmong(request, records));
  journal.subject = { model: model.name, key: request.survivor };
  journal.summary = `merged ${names.losers} into “${names.survivor}”`;
  journal.action = MERGE;
  journal.mention(model, survivorAmong(request, records));

  const loops = await loopsThrough(db, model, records);
  const candidates = untied(model, records, survivorAmong(request, records));
  const own = survivorAmong(request, candidates);
  const sources = sourcesOf(request, candidates);
  await refuseMasks(
    db,
    model,
    [...sources].filter(([, source]) => source !== own),
  );
  const wanted = { ...own, ...valuesFrom(model, own, sources) };
  const ready = await untie(writer, model, records, survivorAmong(request, records), wanted);
  await repairSymmetricLinks(writer, model, ready, losersAmong(request, ready));
  const references = await referencesInUse(db, model, losersAmong(request, ready));
  const mover = new Mover(writer, request, report);
  const survivor = await pointable(writer, model, survivorAmong(request, ready), references);
  for (const loser of losersAmong(request, ready)) mover.forward(references, loser, survivor);
  await mover.moveAll();

  const moved = await readAgain(db.unscoped, model, ready);
  const chosen = model.fields.filter((field) => field.generatedBy !== 'updatedAt' && !isSame(field, survivor, wanted));
  const values = pick({ ...wanted, ...mover.forwarding.valuesFor(model, wanted) }, chosen);
  const merged = await handOver(writer, request, survivorAmong(request, moved), losersAmong(request, moved), values);
  await refuseNewLoops(db, model, merged, loops);
  noteLosses(journal.steps);
  return names;
}

function losersAmong({ keys, survivor }: MergeRequest, records: Row[]): Row[] {
  return records.filter((_, index) => keys[index] !== survivor);
}

const MAX_NAMED = 3;

async function namesOf(db: Session, request: MergeRequest, records: Row[]): Promise<Merged> {
  const names = await nameRows(db, request.model, records);
  const losers = names.filter((_, index) => request.keys[index] !== request.survivor).map(({ label }) => `“${label}”`);
  return {
    survivor: names[request.keys.indexOf(request.survivor)]?.label ?? '',
    losers: losers.length > MAX_NAMED ? counted(losers.length, request.model.title) : allOf(losers),
  };
}

/** A survivor that lacks what the losers are pointed at by holds a spare value until it gets theirs. */
async function pointable(writer: Writer, model: Model, survivor: Row, references: Reference[]): Promise<Row> {
  const lacking = distinct(references.flatMap(({ targetFields }) => targetFields)).filter(
    ({ name }) => survivor[name] === null,
  );
  return rewrite(writer, model, survivor, await spareValues(writer.db, model, lacking));
}
