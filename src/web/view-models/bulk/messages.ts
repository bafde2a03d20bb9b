// The texts of a bulk action: its page title, its preview, and the message after it has run.

import type { Link, Model } from '../../../model/schema/description.js';
import { formatCount, lowerFirst, formatNumber, upperFirst, stemOf } from '../../../model/schema/words.js';
import type { BulkAction, BulkResult, BulkTask } from '../../../operations/bulk/run-task.js';

const VERBS = {
  delete: ['Delete', 'deleted'],
  restore: ['Restore', 'restored'],
  set: ['Change', 'changed'],
  link: ['Add', 'added'],
  unlink: ['Remove', 'removed'],
} as const;

/** `records` is the count in words, such as "12 job posts". */
export function formatTaskTitle(task: BulkTask, records: string): string {
  if (task.verb === 'run') return `${task.action.title}: ${records}`;
  if (task.verb === 'set')
    return `Set the ${lowerFirst(task.input.title)} of ${task.of ? `the ${lowerFirst(task.of.link.title)} of ` : ''}${records}`;
  if (!('link' in task)) return `${VERBS[task.verb][0]} ${records}`;
  return `${task.verb === 'link' ? `Link ${records} to` : `Unlink ${records} from`} ${describeTargets(task.link)}`;
}

/** The sentence that says what will happen, and the label of the confirming button if there is anything to do. */
export type BulkPreview = { text: string; button: string | undefined };

export function describePreview({ model, task }: BulkAction, result: BulkResult, targets: string[]): BulkPreview {
  const { count, leftAlone, steps } = result;
  if (task.verb === 'run')
    return {
      text: `${steps.length > 0 ? formatCount(steps.length, 'record') : 'No record'} will be changed.`,
      button: count > 0 ? task.action.title : undefined,
    };
  const countText = formatCount(count, countedNoun(model, task));
  const [verb, pastTense] = VERBS[task.verb];
  const unchangedNote =
    leftAlone === 0
      ? ''
      : task.verb === 'set'
        ? ` ${formatNumber(leftAlone)} ${leftAlone === 1 ? 'has' : 'have'} that value already.`
        : ` ${describeUnchanged(model, task.verb === 'link', leftAlone, targets)}`;
  const isSoft = task.verb === 'delete' && model.softDelete;
  const text = `${countText} will be ${pastTense}${isSoft ? ', and can be restored' : ''}.${unchangedNote}`;
  return { text, button: count > 0 ? `${verb} ${countText}` : undefined };
}

function countedNoun(model: Model, task: BulkTask): string {
  return 'link' in task || (task.verb === 'set' && task.of) ? 'link' : model.title;
}

/** Says how many of the records or links need no change. */
function describeUnchanged(model: Model, areLinked: boolean, count: number, targetLabels: string[]): string {
  const is = count === 1 ? 'is' : 'are';
  if (targetLabels.length > 1)
    return areLinked
      ? `${formatCount(count, 'link')} ${is} already there.`
      : `${formatCount(count, 'link')} that you chose ${is} not there anyway.`;
  return `${formatCount(count, model.title)} ${is} ${areLinked ? 'already' : 'not'} linked to “${targetLabels[0] ?? ''}”.`;
}

export function bulkMessage({ model, task }: BulkAction, count: number): string {
  if (task.verb === 'run') return `Ran “${task.action.title}” on ${formatCount(count, model.title)}.`;
  return `${upperFirst(VERBS[task.verb][1])} ${formatCount(count, countedNoun(model, task))}.`;
}

/** Names a relation's targets. A relation named after its join gets both names: "tracks (invoice lines)". */
export function describeTargets({ title, target, join }: Link): string {
  const isNamedAfterJoin =
    !join.model.implicit && stemOf(title) === stemOf(join.model.title) && stemOf(title) !== stemOf(target.title);
  return isNamedAfterJoin ? `${lowerFirst(target.pluralTitle)} (${lowerFirst(title)})` : lowerFirst(title);
}
