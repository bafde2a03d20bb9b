// Every write is recorded under a receipt. Where its COMMIT goes unanswered the error page adds that to the kept form,
// by which any process can tell whether the form is saved already.

import { randomBytes } from 'node:crypto';
import { findChange } from '../../store/history/read.js';
import type { Change } from '../../store/history/tables.js';
import type { Session } from '../../store/session.js';
import type { WriteWork } from '../../store/write/commit.js';
import type { PostedForm } from '../binding/posted-form.js';

export const RECEIPT = '_receipt';

/** Ends a request whose form did its work when it was first sent. */
export class AlreadySaved extends Error {
  override readonly name = 'AlreadySaved';

  constructor(readonly change: Change) {
    super('This form is saved already.');
  }
}

export function receiptIn(form: PostedForm): string | undefined {
  return form.all(RECEIPT).find((text) => /^[\w-]{43}$/.test(text));
}

export async function stopIfSaved(db: Session, receipt: string): Promise<void> {
  const change = db.schema.ownModels && (await findChange(db.unscoped, { submission: receipt }));
  if (change) throw new AlreadySaved(change);
}

/** A form that is sent again keeps its receipt. That is unique, so a first attempt still under way cannot commit too. */
export function withReceipt<T>(earlier: string | undefined, work: WriteWork<T>): WriteWork<T> {
  const receipt = earlier ?? randomBytes(32).toString('base64url');
  return async (writer) => {
    if (earlier) await stopIfSaved(writer.db, earlier);
    writer.journal.submission = receipt;
    return work(writer);
  };
}
