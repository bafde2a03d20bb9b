// The page that confirms a delete, and lists its effects on other records. A bulk delete shows the same list.

import { Sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Link, Model } from '../../model/schema/description.js';
import { formatCount, lowerFirst, formatNumber, upperFirst } from '../../model/schema/words.js';
import { CASCADE_COUNTS } from '../../operations/drafts/field-names.js';
import {
  nameAffectedRows,
  removableLinkKeys,
  planDelete,
  cascadeCounts,
  type DeleteEffect,
} from '../../store/read/delete-plan.js';
import { countLinks, readLinks } from '../../store/read/links.js';
import { readLabel } from '../../store/read/names.js';
import { disambiguate } from '../../store/read/disambiguate.js';
import { readRecord } from '../../store/read/records.js';
import type { Session } from '../../store/session.js';
import { whereKeyIn } from '../../store/sql/fragments.js';
import { whereVisible } from '../../store/sql/scope.js';
import { countRows } from '../../store/sql/select.js';
import { describeDeleteEffects } from '../../store/write/writer.js';
import { mapSeries } from '../../util/collections.js';
import { andMore, nameCell, type Cell, type HiddenField } from './cells.js';
import type { ViewContext } from './context.js';

export interface DeleteViewModel extends Consequences {
  label: string;
  /** The model's title in lower case: "job post". */
  kind: string;
  action: string;
  detailsHref: string;
  /** Set if only the record's own links block the delete: the consequences of deleting those links too. */
  withLinks: Consequences | undefined;
  /** The numbers of rows to be deleted and detached. They are posted back, and the delete is refused if they grew. */
  toll: HiddenField;
  /** Whether this is a soft delete, which hides the record and can be restored. */
  isSoft: boolean;
  /** Why a delete that was just tried did not happen. */
  refusal?: string;
}

export interface Consequences {
  /** Rows whose foreign keys forbid the delete. */
  blockers: EffectView[];
  deleted: EffectView[];
  /** Links that are removed, while the records at their other ends stay. */
  unlinked: EffectView[];
  /** Records that stay, with their foreign key cleared or reset to its default. */
  detached: EffectView[];
}

export interface EffectView {
  /** "3 job posts" */
  text: string;
  examples: Cell[];
  more: Cell | undefined;
}

const MAX_EXAMPLES = 10;

export function loadDelete(context: ViewContext, model: Model, key: Key): Promise<DeleteViewModel> {
  return context.read(async (db) => {
    const record = await readRecord(db, model, key);
    const where = whereKeyIn(model.key, [record]);
    const effects = await planDelete(db, model, where);
    const preview = new DeletePreview(context, db, record);
    const effectsWithLinks = await preview.planWithLinks(model, where, effects);
    return {
      label: await readLabel(db, model, record),
      kind: lowerFirst(model.title),
      action: context.urls.delete(model, key),
      detailsHref: context.urls.details(model, key),
      ...(await preview.loadConsequences(effects)),
      withLinks: effectsWithLinks && (await preview.loadConsequences(effectsWithLinks)),
      isSoft: model.softDelete !== undefined,
      toll: { name: CASCADE_COUNTS, value: cascadeCounts(effectsWithLinks ?? effects).join() },
    };
  });
}

/** Describes what a delete would do. `record` is the record being deleted, and is omitted for a bulk delete. */
export class DeletePreview {
  constructor(
    private readonly context: ViewContext,
    private readonly db: Session,
    private readonly record?: Row,
  ) {}

  /** Plans a delete that also removes the records' own links. Returns undefined unless that lifts every blocker. */
  async planWithLinks(model: Model, where: Sql, plainEffects: DeleteEffect[]): Promise<DeleteEffect[] | undefined> {
    const isBlocked = (effects: DeleteEffect[]): boolean => effects.some(({ rule }) => rule === 'restrict');
    const ownLinkReferences = removableLinkKeys(this.context.changeableLinks(model));
    if (!isBlocked(plainEffects) || ownLinkReferences.length === 0) return undefined;
    const effects = await planDelete(this.db, model, where, ownLinkReferences);
    return isBlocked(effects) ? undefined : effects;
  }

  async loadConsequences(effects: DeleteEffect[]): Promise<Consequences> {
    const loadViews = (predicate: (effect: DeleteEffect) => boolean): Promise<EffectView[]> =>
      mapSeries(effects.filter(predicate), (effect) => this.loadEffectView(effect));
    const affectsLinks = ({ model, references }: DeleteEffect): boolean =>
      references.every((reference) => model.join?.parties.includes(reference));
    return {
      blockers: await loadViews(({ rule }) => rule === 'restrict'),
      deleted: await loadViews((effect) => effect.rule === 'cascade' && !affectsLinks(effect)),
      unlinked: await loadViews((effect) => effect.rule === 'cascade' && affectsLinks(effect)),
      detached: await loadViews(({ rule }) => rule === 'detach'),
    };
  }

  private async loadEffectView(effect: DeleteEffect): Promise<EffectView> {
    const { context, db, record } = this;
    const { model, references, direct, count } = effect;
    const [reference, secondReference] = references;
    const link = context.rights
      .linksOf(reference?.target ?? model)
      .find(({ near }) => direct && references.includes(near));
    if (link?.join.symmetric && record && !effect.isForbidden) return this.loadSymmetricLinkView(link, record);

    // If the rows are links, name the records at their other end, which is how people know them.
    const far = link && !secondReference && link.identity === 'target' ? link.far : undefined;
    const names = await disambiguate(db, far?.target ?? model, await nameAffectedRows(db, effect, far, MAX_EXAMPLES));
    const examples = names.map((name) => nameCell(context, far?.target ?? model, name));
    if (effect.isForbidden) return { text: upperFirst(describeDeleteEffects(db, [effect])), examples, more: undefined };
    const input = context.rights.inputsOf(model).find((candidate) => candidate.reference === reference);
    const listHref =
      record && reference && input && direct && !secondReference && context.rights.canRead(model)
        ? context.urls.list(model, { [input.name]: keyOf(reference.targetFields, record) })
        : undefined;

    const text = far
      ? `${formatCount(count, 'link')} to ${lowerFirst(far.target.pluralTitle)}`
      : describeDeleteEffects(db, [effect]);
    return { text: text + (await softDeleteNote(db, effect)), examples, more: moreCell(names.length, count, listHref) };
  }

  /** A symmetric link is stored as two rows, but is counted and shown once. */
  private async loadSymmetricLinkView(link: Link, record: Row): Promise<EffectView> {
    const count = await countLinks(this.db, link, record);
    const linked = await readLinks(this.db, link, record, { offset: 0, limit: MAX_EXAMPLES }, count);
    return {
      text: `${formatCount(count, 'link')} to ${lowerFirst(link.title)}`,
      examples: linked.map(({ target }) => nameCell(this.context, link.target, target)),
      more: moreCell(linked.length, count),
    };
  }
}

function moreCell(shown: number, count: number, href?: string): Cell | undefined {
  return shown > 0 && count > shown ? { text: andMore(count - shown), href } : undefined;
}

/** Warns that a cascade deletes permanently, and says how many of the counted rows are already soft-deleted. */
async function softDeleteNote(db: Session, { model, rule, where, count: total }: DeleteEffect): Promise<string> {
  const softDeleted = whereVisible(db, model) === TRUE ? 0 : total - (await countRows(db, model, where));
  const permanence = model.softDelete && rule === 'cascade' ? ', for good' : '';
  return permanence + (softDeleted > 0 ? ` (${formatNumber(softDeleted)} of them out of sight since a delete)` : '');
}
