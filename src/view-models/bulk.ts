import { searchText } from '../binding/bind.js';
import { payloadName, TARGETS, type Linking } from '../binding/bulk-form.js';
import { beside, LINKS } from '../binding/names.js';
import type { PostedForm } from '../binding/posted-form.js';
import { chosenBy, type BulkAction, type BulkResult } from '../bulk/actions.js';
import { mapInTurn } from '../collections.js';
import { counted, lowered, numeral } from '../schema/words.js';
import { planDelete } from '../store/read/delete-plan.js';
import { nameRows, namingFields } from '../store/read/names.js';
import { readRecords } from '../store/rows.js';
import type { Session } from '../store/session.js';
import { orderOf } from '../store/sql/order.js';
import { count } from '../store/sql/select.js';
import { conflictSummary, type Refusal } from '../store/write/edit.js';
import { nameCell, toldApart, type Cell } from './cells.js';
import type { Context } from './context.js';
import { consequencesOf, planWithLinks, type Consequences } from './delete.js';
import { controlView, searchView, type FieldView, type HiddenField, type SearchView } from './form/field-view.js';
import { loadPicker, type Option } from './picker.js';

export interface BulkViewModel {
  title: string;
  action: string;
  listHref: string;
  /** What the list's form said, to be said again. */
  carried: HiddenField[];
  /** "12 job posts" */
  count: string;
  examples: Cell[];
  more: string;
  chooser:
    | {
        title: string;
        search: SearchView | undefined;
        options: (Option & { selected: boolean })[];
        fields: FieldView[];
      }
    | undefined;
  consequences: Consequences | undefined;
  /** Whether only their own links block the delete, and could go with them. */
  offersLinks: boolean;
  problems: string[];
  preview: { text: string; button: string | undefined } | undefined;
}

export interface BulkState {
  form: PostedForm;
  /** The query of the list. */
  query: PostedForm;
  result?: BulkResult;
  refusal?: Refusal;
}

const EXAMPLES = 10;
const MAX_PROBLEMS = 10;

export function loadBulk(context: Context, action: BulkAction, state: BulkState): Promise<BulkViewModel> {
  const { model, linking } = action;
  const { form, query, result, refusal } = state;
  return context.read(async (db) => {
    const where = chosenBy(db, action);
    const total = await count(db, model, where);
    const first = await readRecords(db, model, namingFields(model), {
      where,
      order: orderOf(model),
      slice: { offset: 0, limit: EXAMPLES },
    });
    const effects = linking ? [] : await planDelete(db, model, where, action.along);
    const records = counted(total, model.title);
    const messages = [
      ...(refusal?.problems.map(({ message }) => message) ?? []),
      ...(refusal?.conflicts.map(conflictSummary) ?? []),
    ];
    return {
      title: !linking
        ? `Delete ${records}`
        : `${linking.verb === 'link' ? `Link ${records} to` : `Unlink ${records} from`} ${lowered(linking.link.title)}`,
      action: context.urls.tool('Bulk', model, undefined, query.entries()),
      listHref: context.urls.list(model, query.entries()),
      carried: [
        ...form
          .entries()
          .filter(([name]) => ['Action', 'Scope', 'Keys', LINKS].includes(name))
          .map(([name, value]) => ({ name, value })),
        { name: '_payload', value: 'shown' },
        ...(result ? [{ name: '_preview', value: result.fingerprint }] : []),
      ],
      count: records,
      examples: toldApart(await nameRows(db, model, first)).map((name) => nameCell(context, model, name)),
      more: total > first.length ? `and ${numeral(total - first.length)} more` : '',
      chooser: linking && (await chooserFor(db, linking, state)),
      consequences: linking ? undefined : await consequencesOf(context, db, effects),
      offersLinks: (await planWithLinks(context, db, model, where, effects)) !== undefined,
      problems: [...new Set(messages)].slice(0, MAX_PROBLEMS),
      preview: result && previewOf(action, result),
    };
  });
}

function previewOf(
  { model, linking }: BulkAction,
  { count: changes, leftAlone }: BulkResult,
): BulkViewModel['preview'] {
  const what = counted(changes, linking ? 'link' : model.title);
  const [verb, done] = !linking
    ? ['Delete', 'deleted']
    : linking.verb === 'link'
      ? ['Add', 'added']
      : ['Remove', 'removed'];
  const rest = leftAlone > 0 ? ` ${counted(leftAlone, 'pair')} ${leftAlone === 1 ? 'is' : 'are'} left alone.` : '';
  return { text: `${what} will be ${done}.${rest}`, button: changes > 0 ? `${verb} ${what}` : undefined };
}

export function bulkMessage({ model, linking }: BulkAction, { count: changes }: BulkResult): string {
  return `${!linking ? 'Deleted' : linking.verb === 'link' ? 'Added' : 'Removed'} ${counted(changes, linking ? 'link' : model.title)}.`;
}

async function chooserFor(
  db: Session,
  { link, targets, payload, texts }: Linking,
  { form, refusal }: BulkState,
): Promise<BulkViewModel['chooser']> {
  const searched = (name: string): string => searchText(form.one(beside.search(name)));
  const picker = await loadPicker(db, { reference: link.far, search: searched(TARGETS) }, targets);
  const fields = await mapInTurn(payload, async (input): Promise<FieldView> => {
    const { reference, title } = input;
    const text = texts[input.name] ?? '';
    const choices = reference && (await loadPicker(db, { reference, search: searched(input.name) }, [text]));
    const search = choices?.searchable
      ? searchView(input.name, reference?.target.pluralTitle ?? title, choices)
      : undefined;
    const errors = refusal?.problems
      .filter(({ at }) => at.input === input)
      .map(({ message }) => message)
      .slice(0, 1);
    return {
      title,
      optional: !input.required,
      search,
      control: controlView(input, payloadName(input), text, {
        options: choices?.options,
        errors,
        attributes: { 'data-search': search?.name },
      }),
    };
  });
  return {
    title: link.title,
    search: picker.searchable ? searchView(TARGETS, link.target.pluralTitle, picker) : undefined,
    options: picker.options.map((option) => ({ ...option, selected: targets.includes(option.value) })),
    fields,
  };
}
