import { SetupError } from '../../util/setup-error.js';
import type { DmmfField, DmmfModel } from './dmmf.js';

type Place = 'model' | 'scalar' | 'relation';

/** Where an annotation may appear, and which arguments it takes. */
interface Rule {
  on: Place[];
  example: string;
  /** Matches the text between the parentheses. */
  args: RegExp;
  /** The field types that it is allowed on. By default, all are. */
  types?: string[];
}

const NO_ARGS = /^$/;
const QUOTED_TEXT = /^"(?:[^"\\]|\\.)+"$/;
const ONE_OR_MORE_NAMES = /^\w+(\s*,\s*\w+)*$/;
const TWO_OR_MORE_NAMES = /^\w+(\s*,\s*\w+)+$/;
const NUMERIC_TYPES = ['Int', 'BigInt', 'Float', 'Decimal'];

const RULES = {
  group: { on: ['model'], example: '("Sales")', args: QUOTED_TEXT },
  label: { on: ['model'], example: '(firstName, lastName)', args: ONE_OR_MORE_NAMES },
  context: { on: ['model'], example: '(album, composer)', args: ONE_OR_MORE_NAMES },
  join: { on: ['model'], example: '(student, course)', args: TWO_OR_MORE_NAMES },
  entity: { on: ['model'], example: '', args: NO_ARGS },
  exactlyOne: { on: ['model'], example: '(company, employee)', args: TWO_OR_MORE_NAMES },
  hidden: { on: ['model', 'scalar', 'relation'], example: '', args: NO_ARGS },
  readOnly: { on: ['model', 'scalar', 'relation'], example: '', args: NO_ARGS },
  visible: { on: ['scalar'], example: '', args: NO_ARGS },
  title: { on: ['model', 'scalar', 'relation'], example: '("Phone extension")', args: QUOTED_TEXT },
  length: { on: ['scalar'], example: '(200)', args: /^[1-9]\d*$/, types: ['String'] },
  range: { on: ['scalar'], example: '(0, 100)', args: /^-?\d+(\.\d+)?\s*,\s*-?\d+(\.\d+)?$/, types: NUMERIC_TYPES },
  date: { on: ['scalar'], example: '', args: NO_ARGS, types: ['DateTime'] },
  multiline: { on: ['scalar'], example: '', args: NO_ARGS, types: ['String'] },
  position: { on: ['scalar'], example: '(category)', args: /^\w*$/, types: ['Int'] },
  softDelete: { on: ['scalar'], example: '', args: NO_ARGS, types: ['DateTime'] },
  writeOnly: { on: ['scalar'], example: '', args: NO_ARGS, types: ['String'] },
  inline: { on: ['relation'], example: '', args: NO_ARGS },
  symmetric: { on: ['relation'], example: '', args: NO_ARGS },
  acyclic: { on: ['relation'], example: '', args: NO_ARGS },
} satisfies Record<string, Rule>;

type AnnotationName = keyof typeof RULES;

const PLACE_NAMES: Record<Place, string> = { model: 'a model', scalar: 'a scalar field', relation: 'a relation field' };
const ANNOTATION = /(?<![\w.])@joinery\b\.?(\w*)(?:\s*\(((?:"(?:[^"\\]|\\.)*"|[^)"])*)\)|(\())?/g;

/** The `@joinery` annotations in the `///` comment of one model or field. An invalid one throws a `SetupError`. */
export class Annotations {
  private readonly ownerName: string;
  private readonly uses: { name: string; args: string }[];

  /** Reads the annotations of `field`, or without a field those of the model itself. */
  constructor(model: DmmfModel, field?: DmmfField) {
    this.ownerName = field ? `${model.name}.${field.name}` : model.name;
    const place = !field ? 'model' : field.kind === 'object' ? 'relation' : 'scalar';
    const matches = [...((field ?? model).documentation ?? '').matchAll(ANNOTATION)];
    this.uses = matches.map(([, name = '', args = '', unclosed]) => ({ name, args: unclosed ?? args.trim() }));
    for (const { name, args } of this.uses) this.check(name, args, place, field?.type ?? '');
  }

  has(name: AnnotationName): boolean {
    return this.uses.some((use) => use.name === name);
  }

  text(name: AnnotationName): string | undefined {
    const quoted = this.uses.find((use) => use.name === name)?.args;
    return quoted?.slice(1, -1).replace(/\\(.)/g, '$1');
  }

  list(name: AnnotationName): string[] | undefined {
    return this.lists(name)[0];
  }

  /** The arguments of each use, for an annotation that may be given more than once. */
  lists(name: AnnotationName): string[][] {
    return this.uses.filter((use) => use.name === name).map((use) => use.args.split(/\s*,\s*/).filter(Boolean));
  }

  fail(name: string, problem: string): never {
    throw new SetupError(`${this.ownerName}: @joinery.${name} ${problem}`);
  }

  private check(name: string, args: string, place: Place, type: string): void {
    if (!Object.hasOwn(RULES, name))
      this.fail(name, `is not an annotation. There are: ${Object.keys(RULES).join(', ')}.`);
    const rule: Rule = RULES[name as AnnotationName];
    if (!rule.on.includes(place))
      this.fail(name, `belongs on ${rule.on.map((allowed) => PLACE_NAMES[allowed]).join(' or ')}.`);
    if (rule.types && !rule.types.includes(type))
      this.fail(name, `belongs on a field of type ${rule.types.join(' or ')}, and this one is ${type}.`);
    if (!rule.args.test(args)) this.fail(name, `is written like this: @joinery.${name}${rule.example}`);
  }
}
