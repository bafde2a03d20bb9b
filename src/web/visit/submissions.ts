import { createHash } from 'node:crypto';
import { saveCopy, type Copy } from '../../operations/copy/save-copy.js';
import { COMMAND, FORM_ID } from '../../operations/drafts/field-names.js';
import { findChange } from '../../store/history/read.js';
import type { WriteWork } from '../../store/write/commit.js';
import type { Edit } from '../../store/write/edit.js';
import { saveEdit, type Saved } from '../../store/write/save.js';
import type { PostedForm } from '../binding/posted-form.js';
import { savedMessage } from '../view-models/messages.js';
import { RECEIPT } from './receipts.js';
import type { Outcome } from './recent-submissions.js';
import { keepingRules, type Unchecked } from './stored-rules.js';
import type { Visit } from './visit.js';

/** Only new records and new rows need guarding: posting any other change twice changes nothing the second time. */
export async function saveOnce(visit: Visit, edit: Edit, purpose = 'save', copy?: Copy): Promise<Outcome> {
  const addsRows = edit.links.some(
    ({ link, rows }) => link.identity === 'row' && rows.some(({ action }) => action === 'add'),
  );
  const work: WriteWork<Outcome> = async (writer) => {
    const save = (): Promise<Saved> => (copy ? saveCopy(writer, edit, copy) : saveEdit(writer, edit));
    const isPartlyUnchecked = !!copy || (edit.key === undefined && edit.links.some(({ link }) => link.children));
    const saved = await (isPartlyUnchecked ? keepingRules(visit.site, writer, save, uncheckedOf(edit, copy)) : save());
    return { key: saved.key, message: savedMessage(edit.model, saved), tallies: saved.links };
  };
  const outcome = await (edit.key === undefined || addsRows ? writeOnce(visit, purpose, work) : visit.write(work));
  if (outcome.tallies) visit.site.savedForms.remember(visit.form, { edit, tallies: outcome.tallies });
  return outcome;
}

/** What the form of a new record could not show the app's rules: all that is copied, and whose its children are. */
function uncheckedOf(edit: Edit, copy: Copy | undefined): Unchecked {
  const copied = [
    ...(copy?.links.map(({ near }) => near) ?? []),
    ...(copy?.extras.map(({ reference }) => reference) ?? []),
  ];
  return (model, part) => {
    if ('join' in part) return copied.includes(part.near);
    if (edit.links.some(({ link }) => link.children && link.near === part.reference)) return true;
    return model !== edit.model && !!copy?.extras.some(({ reference }) => reference.model === model);
  };
}

/**
 * A second click on one button gets the outcome of the first. A form that the person has changed or opened anew is
 * another submission. `purpose` tells the writes of one request apart.
 */
export function writeOnce(visit: Visit, purpose: string, work: WriteWork<Outcome>): Promise<Outcome> {
  const { form, request, site } = visit;
  if (!form.has(FORM_ID)) return visit.write(work);
  const submission = createHash('sha256')
    .update(JSON.stringify([request.path, purpose, tellingFields(form)]))
    .digest('base64url');
  const outcome =
    site.submissions.get(submission) ??
    visit.write(async (writer) => {
      // The second click may reach another process, which can know of the first only through the history.
      const earlier = site.schema.ownModels ? await findChange(writer.db, { submission }) : undefined;
      writer.journal.submission = submission;
      return earlier ? { key: earlier.savedKey ?? '', message: 'Saved.' } : work(writer);
    });
  site.submissions.set(submission, outcome);
  outcome.catch(() => site.submissions.delete(submission));
  return outcome;
}

/** The page's script sends the pressed button last. Where that fails the browser sends the form, with it in its place. */
function tellingFields(form: PostedForm): [string, string][] {
  return form
    .entries()
    .filter(([name]) => name !== RECEIPT)
    .sort(([a], [b]) => Number(a === COMMAND) - Number(b === COMMAND));
}
