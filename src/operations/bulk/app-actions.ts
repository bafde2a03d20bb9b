// The `actions` option: an app's own functions, which staff run on one record or many.

import type {
  Asker,
  Awaitable,
  Structural,
  InputName,
  ModelName,
  RecordOf,
  RelationName,
  TargetName,
  TransactionOf,
  Untyped,
  ValuesFor,
} from '../../model/policies/client-types.js';
import { checkShape, filterByWhen } from '../../model/policies/app-callbacks.js';
import { WRITE_ACTIONS, type Action } from '../../model/policies/resolved-policy.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Input, Model, Schema } from '../../model/schema/description.js';
import { findInput } from '../../model/schema/inputs.js';
import { getModel } from '../../model/schema/lookup.js';
import { virtualField } from '../../model/schema/placeholders.js';
import { joinOr, upperFirst, humanize } from '../../model/schema/words.js';
import { SetupError } from '../../util/setup-error.js';

export type Actions<Client = unknown> = Structural<{
  [Name in ModelName<Client>]?: Record<string, RecordAction<Client, Name>>;
}>;

export type RecordAction<Client = unknown, Name = string> = Structural<{
  title?: string;
  /** The right that the action requires, on the model and on each record. By default, `edit`. */
  needs?: Action;
  /** Narrows who is offered the action, among those who have that right. */
  when?: (asker: Asker) => Awaitable<boolean>;
  /** What to ask for first: fields of the model, or values of its own. */
  inputs?: readonly (InputName<Client, Name> | OwnInput)[];
  /** Runs within the transaction, for the preview too, and perhaps more than once. */
  run: (context: ActionContext<Client, Name>) => unknown;
}>;

interface OwnInput {
  name: string;
  title?: string;
  /** By default, `String`. */
  type?: (typeof OWN_TYPES)[number];
  /** Makes the input a dropdown. */
  choices?: readonly string[];
  optional?: boolean;
}

export type ActionContext<Client = unknown, Name = string> = Structural<
  Asker &
    Writes<Client, Name> & {
      records: RecordOf<Client, Name>[];
      /** By the name of each own input or field. A relation gives its foreign key. */
      inputs: Partial<RecordOf<Client, Name>> & Untyped;
      /** The same writes for another model. */
      on: <Other extends ModelName<Client>>(model: Other) => Writes<Client, Other>;
      /** For reading. What is written with this client is in no preview, hook or history. */
      prisma: TransactionOf<Client>;
      isPreview: boolean;
    }
>;

/** Writes that obey the person's row policies, and that the preview, the hooks and the history all see. */
export type Writes<Client = unknown, Name = string> = Structural<{
  update: (records: Keyed<Client, Name>, values: ValuesFor<Client, Name>) => Promise<void>;
  create: (values: ValuesFor<Client, Name>) => Promise<RecordOf<Client, Name>>;
  remove: (records: Keyed<Client, Name>) => Promise<void>;
  link: Relinking<Client, Name>;
  unlink: Relinking<Client, Name>;
}>;

/** One record or several, of which only the key is needed. */
type Keyed<Client, Name> = Partial<RecordOf<Client, Name>> | readonly Partial<RecordOf<Client, Name>>[];

type Relinking<Client, Name> = Structural<
  <Relation extends RelationName<Client, Name>>(
    records: Keyed<Client, Name>,
    relation: Relation,
    others: Keyed<Client, TargetName<Client, Name, Relation>>,
  ) => Promise<void>
>;

/** An action that one person may run, with its defaults filled in. */
export interface OfferedAction {
  name: string;
  title: string;
  needs: Action;
  inputs: Input[];
  run: (context: Omit<ActionContext, keyof Asker>) => unknown;
}

const OWN_TYPES = ['String', 'Int', 'Float', 'Decimal', 'Boolean', 'DateTime'] as const;
const RIGHTS = ['read', ...WRITE_ACTIONS];
const ACTION_SHAPE = { title: 'string', needs: 'string', when: 'function', inputs: 'object', run: 'function' };
const INPUT_SHAPE = { name: 'string', title: 'string', type: 'string', choices: 'object', optional: 'boolean' };

export function checkActions(schema: Schema, actions: Actions): void {
  for (const [modelName, own = {}] of Object.entries(actions)) {
    const model = getModel(schema, modelName);
    for (const [name, action] of Object.entries(own)) {
      const path = `actions.${modelName}.${name}`;
      checkShape(path, action, ACTION_SHAPE, 'run');
      if (action.needs && !RIGHTS.includes(action.needs))
        throw new SetupError(`${path}.needs must be ${joinOr(RIGHTS)}.`);
      for (const declared of action.inputs ?? []) toInput(model, declared, `${path}.inputs`);
    }
  }
}

export async function actionsFor(
  actions: Actions,
  model: Model,
  asker: Asker,
  rights: Rights,
): Promise<OfferedAction[]> {
  const offered = (await filterByWhen(asker, actions[model.name])).map(
    ([name, { title = humanize(name), needs = 'edit', inputs = [], run }]): OfferedAction => ({
      name,
      title,
      needs,
      inputs: inputs.map((declared) => toInput(model, declared, name)),
      run: (context) => run({ ...asker, ...context }),
    }),
  );
  if (model.key.length === 0) return [];
  return offered.filter(
    ({ needs, inputs }) => rights.can(model, needs) && inputs.every((input) => rights.canSee(input)),
  );
}

function toInput(model: Model, declared: string | OwnInput, path: string): Input {
  if (typeof declared === 'string') {
    const input = findInput(model.inputs, declared);
    if (input) return { ...input, fillsItself: false };
    throw new SetupError(`${path} names "${declared}", which is no visible field or foreign key of ${model.name}.`);
  }
  checkShape(path, declared, INPUT_SHAPE, 'name');
  const { name, title = humanize(name), type = 'String', choices, optional = false } = declared;
  if (!OWN_TYPES.includes(type))
    throw new SetupError(`${path}: the type of ${name} must be ${joinOr([...OWN_TYPES])}.`);
  const enumValues = (choices ?? []).map((choice) => ({ name: choice, stored: choice }));
  const field = virtualField(model, name, { title, type: choices ? 'Enum' : type, enumValues, required: !optional });
  return {
    name: upperFirst(name),
    title,
    fields: [field],
    reference: undefined,
    required: !optional,
    fillsItself: false,
    editable: 'always',
  };
}
