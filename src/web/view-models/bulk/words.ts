import type { Link, Model } from '../../../model/schema/description.js';
import { counted, lowered, numeral, raised, stemOf } from '../../../model/schema/words.js';
import type { BulkAction, BulkResult, Task } from '../../../operations/bulk/actions.js';

const VERBS = {
  delete: ['Delete', 'deleted'],
  restore: ['Restore', 'restored'],
  set: ['Change', 'changed'],
  link: ['Add', 'added'],
  unlink: ['Remove', 'removed'],
} as const;

/** `records` is "12 job posts". */
export function titleOfTask(task: Task, records: string): string {
  if (task.verb === 'run') return `${task.action.title}: ${records}`;
  if (task.verb === 'set')
    return `Set the ${lowered(task.input.title)} of ${task.of ? `the ${lowered(task.of.link.title)} of ` : ''}${records}`;
  if (!('link' in task)) return `${VERBS[task.verb][0]} ${records}`;
  return `${task.verb === 'link' ? `Link ${records} to` : `Unlink ${records} from`} ${targetsInWords(task.link)}`;
}

export function previewOf(
  { model, task }: BulkAction,
  { count, leftAlone, steps }: BulkResult,
  targets: string[],
): { text: string; button: string | undefined } {
  if (task.verb === 'run')
    return {
      text: `${steps.length > 0 ? counted(steps.length, 'record') : 'No record'} will be changed.`,
      button: count > 0 ? task.action.title : undefined,
    };
  const what = counted(count, nounOfTask(model, task));
  const [verb, done] = VERBS[task.verb];
  const rest =
    leftAlone === 0
      ? ''
      : task.verb === 'set'
        ? ` ${numeral(leftAlone)} ${leftAlone === 1 ? 'has' : 'have'} that value already.`
        : ` ${alreadySo(model, task.verb === 'link', leftAlone, targets)}`;
  const isSoft = task.verb === 'delete' && model.softDelete;
  return {
    text: `${what} will be ${done}${isSoft ? ', and can be restored' : ''}.${rest}`,
    button: count > 0 ? `${verb} ${what}` : undefined,
  };
}

function nounOfTask(model: Model, task: Task): string {
  return 'link' in task || (task.verb === 'set' && task.of) ? 'link' : model.title;
}

/** `targets` are the names of the records that are being linked to. */
function alreadySo(model: Model, areLinked: boolean, count: number, [only, other]: string[]): string {
  const is = count === 1 ? 'is' : 'are';
  if (other !== undefined)
    return areLinked
      ? `${counted(count, 'link')} ${is} already there.`
      : `${counted(count, 'link')} that you chose ${is} not there anyway.`;
  return `${counted(count, model.title)} ${is} ${areLinked ? 'already' : 'not'} linked to “${only ?? ''}”.`;
}

export function bulkMessage({ model, task }: BulkAction, count: number): string {
  if (task.verb === 'run') return `Ran “${task.action.title}” on ${counted(count, model.title)}.`;
  return `${raised(VERBS[task.verb][1])} ${counted(count, nounOfTask(model, task))}.`;
}

/** What one picks. A relation that is called after its join, "Invoice lines", does not say that it leads to tracks. */
export function targetsInWords({ title, target, join }: Link): string {
  const namesJoin =
    !join.model.implicit && stemOf(title) === stemOf(join.model.title) && stemOf(title) !== stemOf(target.title);
  return namesJoin ? `${lowered(target.pluralTitle)} (${lowered(title)})` : lowered(title);
}
