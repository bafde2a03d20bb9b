// What an entry of the history says, in plain words: "Tags: added “Remote”".

import { optionalKeyOf, parseKey, type Key, type Row } from '../../../model/fields/keys.js';
import { displayOf } from '../../../model/fields/texts.js';
import type { Rights } from '../../../model/policies/rights.js';
import type { Field, Input, Model } from '../../../model/schema/description.js';
import { isSubset } from '../../../model/schema/joins.js';
import { lowered, shortened } from '../../../model/schema/words.js';
import { linkOfStep } from '../../../store/history/disclosure.js';
import { lastLabels } from '../../../store/history/read.js';
import type { KeptStep } from '../../../store/history/tables.js';
import { decodeRow, isSame, tookNewSecret } from '../../../store/history/values.js';
import { findNames, UNSEEN, type Name } from '../../../store/read/names.js';
import type { Session } from '../../../store/session.js';
import { asPerceived } from '../../../store/soft-deletes.js';

export interface Line {
  title: string;
  text: string;
}

/** Lines mention records by name. They are written once the names of a whole page have been fetched together. */
export type PendingLine = { title: string; text: () => string };

const MAX_VALUE_LENGTH = 300;

/** Collects the records that a page mentions. One that is gone is called what it was called when it went. */
export class Mentions {
  private readonly wanted = new Map<readonly Field[], { model: Model; names: Map<Key, Name> }>();

  of(model: Model, by: readonly Field[], key: Key): () => Name {
    const group = this.wanted.get(by) ?? { model, names: new Map<Key, Name>() };
    const unknown = { label: `${model.title} ${key}`, key: undefined };
    this.wanted.set(by, group);
    group.names.set(key, unknown);
    return () => group.names.get(key) ?? unknown;
  }

  async load(db: Session): Promise<void> {
    for (const [by, { model, names }] of this.wanted) {
      const found = await findNames(
        db,
        model,
        by,
        [...names.keys()].map((key) => parseKey(by, key)).filter((row) => row !== undefined),
      );
      if (db.viewer.isConfined(model)) for (const key of names.keys()) names.set(key, UNSEEN);
      for (const [key, name] of found) names.set(key, name);
      const gone = isSubset(by, model.key) ? [...names.keys()].filter((key) => !found.has(key)) : [];
      for (const [key, label] of await lastLabels(db, model, gone)) names.set(key, { label, key: undefined });
    }
  }
}

export function rowsOf(model: Model, [, , , before, after]: KeptStep): [Row | undefined, Row | undefined] {
  return asPerceived(model, before ? decodeRow(model, before) : undefined, after ? decodeRow(model, after) : undefined);
}

export class LineWriter {
  constructor(
    private readonly rights: Rights,
    private readonly mentions: Mentions,
  ) {}

  /** The steps that the viewer may know of: the record's own first, and a two-way link once. */
  visibleSteps(model: Model, steps: KeptStep[]): KeptStep[] {
    const seen = new Set<string>();
    const links = steps.filter((step) => {
      const [, name, key, before, after, end] = step;
      const link = end === undefined ? undefined : linkOfStep(this.rights, model, step);
      if (!link?.join.symmetric) return link !== undefined;
      const row = decodeRow(link.join.model, after ?? before ?? {});
      const pair = [name, ...link.join.parties.map(({ fields }) => optionalKeyOf(fields, row) ?? key).sort()].join(' ');
      return !seen.has(pair) && seen.add(pair);
    });
    return [...steps.filter(([, , , , , end]) => end === undefined), ...links];
  }

  linesOf(model: Model, step: KeptStep): PendingLine[] {
    const link = linkOfStep(this.rights, model, step);
    const [, , , , keptAfter, end] = step;
    const [before, after] = rowsOf(link?.join.model ?? model, step);
    if (!link) {
      const secrets = model.secrets.filter(
        ({ fields: [field] }) => tookNewSecret(field, keptAfter ?? {}) && !this.rights.isHidden(field),
      );
      return [
        ...this.valueLines(model, this.rights.inputsOf(model), before, after),
        ...secrets.map(({ title }) => ({ title, text: () => 'changed' })),
      ];
    }

    const { parties, model: join } = link.join;
    const far = parties.find(({ name }) => name !== end) ?? link.far;
    const target = this.mentions.of(
      far.target,
      far.targetFields,
      optionalKeyOf(far.fields, after ?? before ?? {}) ?? '',
    );
    const isPayload = ({ reference, fields }: Input): boolean =>
      reference
        ? reference.name !== end && (reference !== far || (!!before && !!after))
        : !fields[0].generatedBy || (fields[0] === link.join.order?.field && !!before && !!after);
    const values = this.valueLines(join, this.rights.inputsOf(join).filter(isPayload), before, after);
    const text = (): string => {
      const details = values.map((line) => `${lowered(line.title)} ${line.text()}`).join(', ');
      if (before && after) return `for “${target().label}”, ${details || 'saved again'}`;
      return `${after ? 'added' : 'removed'} “${target().label}”${details && ` (${details})`}`;
    };
    return [{ title: link.title, text }];
  }

  valueLines(model: Model, inputs: Input[], before: Row | undefined, after: Row | undefined): PendingLine[] {
    const row = after ?? before ?? {};
    const isWorthALine = ({ fields, editable }: Input): boolean => {
      if (!fields.every(({ name }) => name in row) || fields[0].generatedBy === 'updatedAt') return false;
      if (before && after) return fields.some((field) => !isSame(field, before, after));
      return fields.every(({ name }) => row[name] != null) && !(editable === 'never' && isSubset(fields, model.key));
    };
    return inputs.filter(isWorthALine).map((input) => {
      const [was, is] = [before, after].map((state) => state && this.valueOf(input, state));
      return {
        title: input.title,
        text: () => (was && is ? `changed from ${was()} to ${is()}` : ((is ?? was)?.() ?? '')),
      };
    });
  }

  private valueOf({ reference, fields }: Input, row: Row): () => string {
    const key = reference && optionalKeyOf(fields, row);
    const name = reference && key ? this.mentions.of(reference.target, reference.targetFields, key) : undefined;
    return () => {
      const text = reference ? name?.().label : shortened(displayOf(fields[0], row[fields[0].name]), MAX_VALUE_LENGTH);
      return text ? `“${text}”` : 'nothing';
    };
  }
}
