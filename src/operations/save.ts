// The operation behind the Create and Edit forms, and behind the form of a copy.

import type { Key } from '../model/fields/keys.js';
import type { Link } from '../model/schema/description.js';
import { inputForEnd, isSecret } from '../model/schema/inputs.js';
import { refuseIfAny, type Edit, type Problem } from '../store/write/edit.js';
import { saveEdit } from '../store/write/save.js';
import type { LinkChangeCounts } from '../store/write/save-links.js';
import type { OperationContext } from './context.js';
import { initialFormCells } from './copy/original.js';
import { saveCopy, type Copy } from './copy/save-copy.js';
import { savedValuesOf } from './drafts/catch-up.js';
import type { Draft, Editable } from './drafts/draft.js';
import type { Member } from './validation/app-rules.js';
import { validateForm } from './validation/validate.js';

export interface SaveRequest {
  editable: Editable;
  draft: Draft;
  /** Set where the new record is a copy of another. */
  copy?: Copy;
  /** Finds problems that only the caller knows of. */
  check?: (edit: Edit) => Problem[];
}

/** What a save changed. Fields and relations are given by their titles. */
export interface SaveResult {
  key: Key;
  label: string;
  created: boolean;
  fields: string[];
  links: LinkCounts[];
  /** The other records that were copied along with a copy. */
  copied: { title: string; count: number }[];
}

export type LinkCounts = Pick<LinkChangeCounts, 'added' | 'removed' | 'changed' | 'reordered'> & { title: string };

/** Validates a draft and saves what the person changed. Throws a `Refusal` for invalid input or a conflict. */
export function saveRecord(context: OperationContext, request: SaveRequest): Promise<SaveResult> {
  const { editable, draft, copy, check } = request;
  context.requireRight(editable.model, editable.key === undefined ? 'create' : 'edit');
  return context.once<SaveResult>(
    async (write) => {
      const { edit, problems } = await validateForm(context, withoutCopiedLists(draft, copy), {
        ...editable,
        copied: copy && initialFormCells(copy.original, editable),
      });
      refuseIfAny([...problems, ...(check?.(edit) ?? [])]);
      let linkCounts: LinkChangeCounts[] = [];
      const committed = await write(async (writer) => {
        for (const member of validatedMembers(edit, copy)) writer.journal.validated.add(member);
        const saved = await (copy ? saveCopy(writer, edit, copy) : saveEdit(writer, edit));
        const { key, label, created, inputs, copied = [] } = saved;
        linkCounts = saved.links;
        const fields = inputs.map(({ title }) => title);
        return { key, label, created, copied, fields, links: linkCounts.map(countsOf) };
      });
      return { ...committed, savedValues: edit.key && JSON.stringify(savedValuesOf(edit, linkCounts)) };
    },
    { isRepeatable: isRepeatable(request) },
  );
}

export function countsOf({ link, added, removed, changed, reordered }: LinkChangeCounts): LinkCounts {
  return { title: link.title, added, removed, changed, reordered };
}

/** A second run would add a new record or row again, and would store another hash of a password. */
function isRepeatable({ editable, draft }: SaveRequest): boolean {
  const addsRows = [...draft.links].some(
    ([link, { rows }]) => link.identity === 'row' && rows.some(({ was, linked }) => linked && !was),
  );
  const setsSecret = editable.inputs.some((input) => isSecret(input) && input.name in draft.texts);
  return editable.key !== undefined && !addsRows && !setsSecret;
}

/** Children that are to be copied are not on the form, so a rule that requires some must not see their list empty. */
function withoutCopiedLists(draft: Draft, copy: Copy | undefined): Draft {
  const isCopied = ({ near }: Link): boolean => !!copy?.extras.some(({ reference }) => reference === near);
  return {
    ...draft,
    links: new Map([...draft.links].filter(([link, { rows }]) => rows.length > 0 || !isCopied(link))),
  };
}

/**
 * The fields and relations that the app's rules saw on the form. That leaves out what is copied without being shown,
 * and the foreign key from a child to a parent that had no key yet.
 */
function validatedMembers({ model, key, links }: Edit, copy: Copy | undefined): Set<Member> {
  const copiedRows = copy?.extras.map(({ reference }) => reference) ?? [];
  const edited = links.map(({ link }) => link);
  const childLists = edited.filter(({ children }) => children);
  const members = new Set<Member>([
    ...model.inputs,
    ...edited.filter((link) => !copy?.links.includes(link) && !copiedRows.includes(link.near)),
    ...childLists.flatMap(({ target }) => (copiedRows.some((rows) => rows.model === target) ? [] : target.inputs)),
  ]);
  if (key === undefined) for (const link of childLists) members.delete(inputForEnd(link, link.near));
  return members;
}
