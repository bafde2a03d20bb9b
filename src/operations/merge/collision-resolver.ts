// Decides what becomes of each row that points at one which is going away.

import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import { Rights } from '../../model/policies/rights.js';
import type { Field, Input, Model, Reference } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { canLetGo, isParty, ownColumnsOf, pointingNowhere } from '../../model/schema/relations.js';
import { encodeRow } from '../../store/history/values.js';
import { pairOf } from '../../store/read/integrity-checks.js';
import { isSoftDeleted, revival } from '../../store/soft-deletes.js';
import { blocked } from '../../store/write/edit.js';
import { rowAfter, touches, type Update } from '../../store/write/row-write.js';
import { distinct } from '../../util/collections.js';
import type { Arrival } from './collisions.js';
import { digestOf, markOf, MergeReport, type MergeTally } from './report.js';
import type { MergeRequest } from './request.js';
import { choosableInputs, differs, isEmpty, valuesFrom } from './values.js';

export interface Fate {
  /** A row that goes with nothing in its place. */
  dropped?: Row;
  /** A row that lets go of its record, or that takes values of its twin. */
  changed?: Update;
  /** The row moves. */
  move?: Update;
  /** The row goes, and what points at it is to point at its twin. */
  absorbed?: { from: Row; to: Row };
}

export class CollisionResolver {
  private readonly model: Model;
  private readonly tally: MergeTally;
  private readonly choosable: Input[];
  private readonly seen: Field[];

  constructor(
    private readonly reference: Reference,
    private readonly request: MergeRequest,
    private readonly report: MergeReport,
    rights: Rights,
  ) {
    const model = (this.model = reference.model);
    this.seen = distinct([...model.key, ...rights.inputsOf(model).flatMap(({ fields }) => fields)]);
    this.tally = report.tallyOf(reference);
    const fixed = [
      ...model.key,
      ...model.dependents.flatMap(({ targetFields }) => targetFields),
      model.join?.order?.field,
    ];
    const isOwnValue = ({ reference: held, fields }: Input): boolean =>
      held
        ? held !== reference && !isParty(held) && !ownColumnsOf(held).some((field) => fixed.includes(field))
        : !fields[0].generatedBy && !fixed.includes(fields[0]);
    this.choosable = choosableInputs(request, model).filter(isOwnValue);
  }

  of({ move, holder }: Arrival): Fate {
    const { model, tally } = this;
    const counts = Number(!isSoftDeleted(model, move.before));
    this.report.dependsOn(this.factsOf(move.before, move));
    if (becomesSelfLink(model, move)) {
      tally.selfLinks += counts;
      return { dropped: move.before };
    }
    if (!holder) {
      tally.moved += counts;
      return { move };
    }
    // The same whichever record survives, and for both directions of a symmetric link.
    const common = holder.by.filter((field) => !touches(move, [field]));
    const scope = this.reference.target === this.request.model ? '' : keyOf(this.reference.fields, rowAfter(move));
    const id = digestOf(`${model.join?.symmetric ? model.name : tally.name} ${scope} ${keyOf(common, holder.row)}`);
    this.report.dependsOnFirst(id, () => this.factsOf(holder.row, move));
    return this.areRivals(move, holder.row, common)
      ? this.ofRivals(id, move, holder.row, common)
      : this.ofTwins(id, move, holder.row, common);
  }

  /** Links to different records, or one-to-one partners that have a life of their own. */
  private areRivals(move: Update, holder: Row, common: Field[]): boolean {
    const { join } = this.model;
    return join && isParty(this.reference)
      ? keyOf(pairOf(join), holder) !== keyOf(pairOf(join), rowAfter(move))
      : common.length === 0 && canLetGo(this.reference);
  }

  private ofRivals(id: string, move: Update, holder: Row, common: Field[]): Fate {
    const { model, reference, request } = this;
    const telling = distinct([...model.key, ...(model.join ? pairOf(model.join) : [])]).filter(
      (field) => !touches(move, [field]),
    );
    const [own, theirs] = [markOf(telling, holder), markOf(telling, move.before)];
    const areLive = ![holder, move.before].some((row) => isSoftDeleted(model, row));
    const wins = areLive
      ? (request.answers.get(id) ?? (request.prefersLosers ? theirs : own)) === theirs
      : !isSoftDeleted(model, move.before);
    if (areLive) {
      this.tally.rivals++;
      const options = new Map([
        [own, holder],
        [theirs, move.before],
      ]);
      this.report.ask(id, { reference, row: holder, common }, id, {
        input: undefined,
        options,
        chosen: wins ? theirs : own,
      });
    } else if (wins) this.tally.moved++;
    const [loser, values] = wins ? [holder, {}] : [move.before, move.values];
    const givingWay = isParty(reference)
      ? { dropped: loser }
      : { changed: { before: loser, values: { ...values, ...pointingNowhere(reference) }, at: {} } };
    return { ...givingWay, move: wins ? move : undefined };
  }

  private ofTwins(id: string, move: Update, holder: Row, common: Field[]): Fate {
    const { model, tally } = this;
    const twin = rowAfter(move);
    // A link that comes back is the same link. A deleted record is no twin of any other.
    if (!model.join && [holder, twin].some((row) => isSoftDeleted(model, row)))
      throw blocked(
        `A deleted one is in the way of another that must differ from it. Restore it, and change or merge the two first.`,
      );
    let values: Row = {};
    if (isSoftDeleted(model, holder) && !isSoftDeleted(model, twin)) {
      tally.moved++;
      values = {
        ...valuesFrom(
          model,
          holder,
          this.choosable.map((input) => [input, twin]),
        ),
        ...revival(model),
      };
    } else if (!isSoftDeleted(model, twin)) {
      tally.twins++;
      const hasOwnLife = model.dependents.length > 0 || !isSubset(model.key, [...common, ...this.reference.fields]);
      if (!model.join && common.length > 0 && hasOwnLife) tally.needsConsent = common;
      const taken = this.choosable.filter(
        (input) => differs(input, holder, twin) && this.takes(id, input, holder, twin, common),
      );
      values = valuesFrom(
        model,
        holder,
        taken.map((input) => [input, twin]),
      );
    }
    return {
      changed: Object.keys(values).length > 0 ? { before: holder, values, at: {} } : undefined,
      absorbed: { from: move.before, to: { ...holder, ...values } },
    };
  }

  /** Unasked, the row that stays keeps its values and fills its gaps. */
  private takes(id: string, input: Input, holder: Row, twin: Row, common: Field[]): boolean {
    const { request, reference, model } = this;
    const name = `${id}.${input.name}`;
    const [own, theirs] = [markOf(input.fields, holder), markOf(input.fields, twin)];
    const isOneOfSeveral = model.exactlyOne.some((inputs) => inputs.includes(input));
    const byDefault = !isOneOfSeveral && !isEmpty(input, twin) && (request.prefersLosers || isEmpty(input, holder));
    const takes = (request.answers.get(name) ?? (byDefault ? theirs : own)) === theirs;
    const options = new Map([
      [own, holder],
      [theirs, twin],
    ]);
    this.report.ask(id, { reference, row: holder, common }, name, { input, options, chosen: takes ? theirs : own });
    return takes;
  }

  /** What the person can see of a row, less where it points, which may be a spare value for now. */
  private factsOf(row: Row, move: Update): unknown {
    return encodeRow(
      this.seen.filter(({ name }) => !(name in move.values)),
      row,
    );
  }
}

/** A link that led from a record to itself before still may, where the relation allows that. */
function becomesSelfLink({ join }: Model, move: Update): boolean {
  const areSame = (one: Reference, other: Reference, row: Row): boolean =>
    optionalKeyOf(one.fields, row) !== undefined && keyOf(one.fields, row) === keyOf(other.fields, row);
  return (join?.parties ?? []).some((one, index, all) =>
    all
      .slice(index + 1)
      .some(
        (other) =>
          one.target === other.target &&
          areSame(one, other, rowAfter(move)) &&
          (join?.symmetric === true || join?.acyclic === true || !areSame(one, other, move.before)),
      ),
  );
}
