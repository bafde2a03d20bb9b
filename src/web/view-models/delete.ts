import { Sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Link, Model } from '../../model/schema/description.js';
import { counted, lowered, numeral, raised } from '../../model/schema/words.js';
import { CASCADE_COUNTS } from '../../operations/drafts/field-names.js';
import { nameAffected, ownLinksAmong, planDelete, cascadeCounts, type Effect } from '../../store/read/delete-plan.js';
import { countLinks, readLinks } from '../../store/read/links.js';
import { labelOf } from '../../store/read/names.js';
import { toldApart } from '../../store/read/namesakes.js';
import { readRecord } from '../../store/read/records.js';
import type { Session } from '../../store/session.js';
import { among } from '../../store/sql/fragments.js';
import { inSight } from '../../store/sql/scope.js';
import { count } from '../../store/sql/select.js';
import { describeEffects } from '../../store/write/writer.js';
import { mapInTurn } from '../../util/collections.js';
import { nameCell, type Cell } from './cells.js';
import type { ViewContext } from './context.js';
import type { HiddenField } from './form/field-view.js';

export interface DeleteViewModel extends Consequences {
  label: string;
  /** "job post" */
  kind: string;
  action: string;
  detailsHref: string;
  /** Set where only its own links block it: what a delete that takes them along would do. */
  withLinks: Consequences | undefined;
  /** What the page says that the delete takes along, to be posted back. */
  toll: HiddenField;
  /** Whether it is only put out of sight. */
  isSoft: boolean;
  /** Why a delete that was just tried did not happen. */
  refusal?: string;
}

export interface Consequences {
  blockers: EffectView[];
  deleted: EffectView[];
  /** Links that go, while the records at their other ends stay. */
  unlinked: EffectView[];
  /** Records that stay, but no longer point at anything. */
  detached: EffectView[];
}

export interface EffectView {
  /** "3 job posts" */
  text: string;
  examples: Cell[];
  more: Cell | undefined;
}

const EXAMPLES = 10;

export function loadDelete(context: ViewContext, model: Model, key: Key): Promise<DeleteViewModel> {
  return context.read(async (db) => {
    const record = await readRecord(db, model, key);
    const where = among(model.key, [record]);
    const effects = await planDelete(db, model, where);
    const offer = await planWithLinks(context, db, model, where, effects);
    return {
      label: await labelOf(db, model, record),
      kind: lowered(model.title),
      action: context.urls.delete(model, key),
      detailsHref: context.urls.details(model, key),
      ...(await consequencesOf(context, db, effects, record)),
      withLinks: offer && (await consequencesOf(context, db, offer, record)),
      isSoft: model.softDelete !== undefined,
      toll: { name: CASCADE_COUNTS, value: cascadeCounts(offer ?? effects).join() },
    };
  });
}

/** The plan that takes the records' own links along, if they are all that blocks the plain one. */
export async function planWithLinks(
  context: ViewContext,
  db: Session,
  model: Model,
  where: Sql,
  plainly: Effect[],
): Promise<Effect[] | undefined> {
  const isBlocked = (effects: Effect[]): boolean => effects.some(({ rule }) => rule === 'restrict');
  const along = ownLinksAmong(context.changeableLinks(model));
  const effects = isBlocked(plainly) && along.length > 0 ? await planDelete(db, model, where, along) : plainly;
  return effects === plainly || isBlocked(effects) ? undefined : effects;
}

/** `record` is the one being deleted, where it is only one. */
export async function consequencesOf(
  context: ViewContext,
  db: Session,
  effects: Effect[],
  record?: Row,
): Promise<Consequences> {
  const viewsOf = (wanted: (effect: Effect) => boolean): Promise<EffectView[]> =>
    mapInTurn(effects.filter(wanted), (effect) => effectView(context, db, effect, record));
  const isLinks = ({ model, references }: Effect): boolean =>
    references.every((reference) => model.join?.parties.includes(reference));
  return {
    blockers: await viewsOf(({ rule }) => rule === 'restrict'),
    deleted: await viewsOf((effect) => effect.rule === 'cascade' && !isLinks(effect)),
    unlinked: await viewsOf((effect) => effect.rule === 'cascade' && isLinks(effect)),
    detached: await viewsOf(({ rule }) => rule === 'detach'),
  };
}

async function effectView(
  context: ViewContext,
  db: Session,
  effect: Effect,
  record: Row | undefined,
): Promise<EffectView> {
  const { model, references, direct, count } = effect;
  const [reference, another] = references;
  const links = context.rights
    .linksOf(reference?.target ?? model)
    .filter(({ near }) => direct && references.includes(near));
  const [link] = links;
  if (link?.join.symmetric && record && !effect.isBeyondReach) return symmetricView(context, db, link, record);

  const far = link && !another && link.identity === 'target' ? link.far : undefined;
  const names = await toldApart(db, far?.target ?? model, await nameAffected(db, effect, far, EXAMPLES));
  const examples = names.map((name) => nameCell(context, far?.target ?? model, name));
  if (effect.isBeyondReach) return { text: raised(describeEffects(db, [effect])), examples, more: undefined };
  const input = context.rights.inputsOf(model).find((candidate) => candidate.reference === reference);
  const listHref =
    record && reference && input && direct && !another && context.rights.canRead(model)
      ? context.urls.list(model, { [input.name]: keyOf(reference.targetFields, record) })
      : undefined;

  return {
    text:
      (far ? `${counted(count, 'link')} to ${lowered(far.target.pluralTitle)}` : describeEffects(db, [effect])) +
      (await softlyDeletedNote(db, effect)),
    examples,
    more: moreThan(names.length, count, listHref),
  };
}

/** A symmetric link is two rows, but one link to anyone who reads this. */
async function symmetricView(context: ViewContext, db: Session, link: Link, record: Row): Promise<EffectView> {
  const count = await countLinks(db, link, record);
  const linked = await readLinks(db, link, record, { offset: 0, limit: EXAMPLES }, count);
  return {
    text: `${counted(count, 'link')} to ${lowered(link.title)}`,
    examples: linked.map(({ target }) => nameCell(context, link.target, target)),
    more: moreThan(linked.length, count),
  };
}

function moreThan(shown: number, count: number, href?: string): Cell | undefined {
  return shown > 0 && count > shown ? { text: `and ${numeral(count - shown)} more`, href } : undefined;
}

/** Soft-deleted rows are counted like any, although no page shows them here. And a cascade is never soft. */
async function softlyDeletedNote(db: Session, { model, rule, where, count: all }: Effect): Promise<string> {
  const unseen = inSight(db, model) === TRUE ? 0 : all - (await count(db, model, where));
  const forGood = model.softDelete && rule === 'cascade' ? ', for good' : '';
  return forGood + (unseen > 0 ? ` (${numeral(unseen)} of them out of sight since a delete)` : '');
}
