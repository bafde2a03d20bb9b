import type { RowDraft } from '../binding/draft.js';
import { newRowId } from '../binding/names.js';
import { validateRow } from '../binding/validate.js';
import { distinct, groupBy } from '../collections.js';
import { keyOf, rowOfKey, type Key } from '../fields/keys.js';
import { plainRow } from '../fields/stored.js';
import { defaultTexts, textsOf, type Texts } from '../fields/texts.js';
import { ALL_RIGHTS } from '../policies/rights.js';
import type { Input, Link } from '../schema/description.js';
import { isSubset } from '../schema/joins.js';
import type { Column } from '../sheets/columns.js';
import { pairKey, readStoredLinks, type StoredLink } from '../store/read/stored-links.js';
import type { Session } from '../store/session.js';
import type { OwnedChange } from '../store/write/save-links.js';
import { keyIn } from './identify.js';
import { overStored, type LineReader, type ReadLine } from './line-reader.js';
import type { Report } from './report.js';

export interface LinkImport {
  link: Link;
  /** The owner, the target, and then the payload. */
  columns: Column[];
  payload: Input[];
  replace: boolean;
}

/** Compares a file with the stored links of the records that it names, and gives the changes that are left to make. */
export async function planLinks(
  db: Session,
  request: LinkImport,
  reader: LineReader,
  report: Report,
): Promise<OwnedChange[]> {
  const { link, payload, replace } = request;
  const inputs = request.columns.map(({ input }) => input);
  const [near, far] = inputs as [Input, Input];
  const lines = reader.sheet.lines.map((line) => reader.read(line));
  const owners = new Map(
    distinct(lines.flatMap(({ texts }) => texts[near.name] || [])).map((key) => [
      key,
      rowOfKey(link.near.targetFields, key),
    ]),
  );
  const stored = new StoredLinks(link, inputs, await readStoredLinks(db, link, [...owners.values()]));
  const describe = (owner: Key, target: Key, details = ''): string =>
    `${reader.labelOf(near, owner)} – ${reader.labelOf(far, target)}${details && ` (${details})`}`;

  const changes: OwnedChange[] = [];
  const defaults = defaultTexts(payload);
  for (const line of lines) {
    const { number, texts, problems } = line;
    const [owner, target] = [texts[near.name], texts[far.name]];
    // With `replace`, a record alone on its line is to have no links.
    if (
      owner &&
      replace &&
      problems.length === 0 &&
      Object.values(texts).filter((text) => text && text !== 'false').length === 1
    )
      continue;
    for (const input of [near, far].filter((end) => !texts[end.name] && !problems.some(({ at }) => at.input === end))) {
      problems.push({ at: { input, item: number }, message: `${input.title} is required.` });
    }
    const match = owner && target ? await stored.claim(line, owner, target) : undefined;
    if (owner && target && match) {
      const was = match.link && textsOf(payload, match.link.row);
      const row: RowDraft = {
        id: match.id,
        was,
        texts: overStored(was ?? defaults, line),
        linked: true,
        confirmed: false,
      };
      const at = { link, row: row.id, item: number };
      const unreadable = new Set(problems.map((problem) => problem.at.input));
      const found: typeof problems = [];
      const change = match.isRepeat ? undefined : await validateRow(link, db.viewer, row, at, found);
      for (const input of payload.filter(({ name }) => row.texts[name] !== (was ?? defaults)[name]))
        if (input !== far && !db.viewer.canChange(link.join.model, input, !was))
          report.notes.add(`The column ${input.title} cannot be changed, and is ignored.`);
      problems.push(...found.filter((problem) => !unreadable.has(problem.at.input)));

      const cells = change && change.action !== 'remove' ? change.cells : [];
      const outcome = !change ? 'left alone' : was ? 'changed' : 'added';
      const details = (): string =>
        reader.cellsInWords(
          cells.filter(({ input }) => was ?? input !== far),
          !was,
        );
      if (problems.length === 0)
        report.count(outcome, number, pairKey(owner, row.id), cells, () => describe(owner, target, details()));
      if (change) changes.push({ owner: owners.get(owner), change, at });
    }
    reader.fail(problems);
  }

  for (const { owner, target, id, row } of replace ? stored.unclaimed() : []) {
    report.count('removed', undefined, pairKey(owner, id), [], () => describe(owner, target));
    changes.push({
      owner: owners.get(owner),
      change: { action: 'remove', id, was: textsOf(payload, row), confirmed: false },
      at: { link, row: id },
    });
  }
  return changes;
}

interface Claim {
  id: Key;
  link: StoredLink | undefined;
  /** Whether an earlier line has said the same. */
  isRepeat: boolean;
}

/** Says which stored link, if any, each line is about. */
class StoredLinks {
  private readonly byId: Map<string, StoredLink>;
  private readonly byPair: Map<string, StoredLink[]>;
  private readonly claims = new Map<string, ReadLine>();
  private readonly keyInputs: Input[];

  constructor(
    private readonly link: Link,
    private readonly inputs: Input[],
    links: StoredLink[],
  ) {
    this.byId = new Map(links.map((stored) => [this.address(stored.owner, stored.id), stored]));
    this.byPair = groupBy(link.editor === 'rows' ? links : [], ({ owner, target }) => pairKey(owner, target));
    this.keyInputs = inputs.filter(({ fields }) => isSubset(fields, link.join.model.key));
  }

  async claim(line: ReadLine, owner: Key, target: Key): Promise<Claim | undefined> {
    const { link } = this;
    const id = link.editor === 'rows' ? await this.rowId(line, owner, target) : target;
    const address = this.address(owner, id);
    const [stored, earlier] = [this.byId.get(address), this.claims.get(address)];
    const ownId = this.keyInputs.find((input) => input.editable === 'never' && line.texts[input.name]);
    if (ownId && !stored) {
      line.problems.push({
        at: { input: ownId, item: line.number },
        message: 'This record has no link with that id. Leave it empty to add one.',
      });
    } else if (earlier && link.payload.some(({ name }) => (earlier.texts[name] ?? '') !== (line.texts[name] ?? ''))) {
      line.problems.push({
        at: { item: line.number },
        message: `Line ${earlier.number} is about the same link, and says otherwise.`,
      });
    } else {
      this.claims.set(address, earlier ?? line);
      return { id, link: stored, isRepeat: earlier !== undefined };
    }
    return undefined;
  }

  unclaimed(): StoredLink[] {
    return [...this.byId].filter(([address]) => !this.claims.has(address)).map(([, stored]) => stored);
  }

  /** A two-way link has the same address from either end. */
  private address(owner: Key, id: Key): string {
    return this.link.join.symmetric && id < owner ? pairKey(id, owner) : pairKey(owner, id);
  }

  /** Without a key, a line stands for a stored row that says the same, so that importing a file twice adds nothing. */
  private async rowId(line: ReadLine, owner: Key, target: Key): Promise<Key> {
    const { number, texts } = line;
    const { model } = this.link.join;
    const key = await keyIn(model, this.keyInputs, texts);
    const ofPair = this.byPair.get(pairKey(owner, target)) ?? [];
    if (key !== undefined && this.byId.has(this.address(owner, key))) return key;
    // A file has a date as people write it, and a key has its stored form where that is an unusual one.
    if (key !== undefined) return ofPair.find(({ row }) => keyOf(model.key, plainRow(row)) === key)?.id ?? key;
    const isAskedFor = this.keyInputs.some((input) => !input.reference && input.name in texts);
    for (const { id, row } of isAskedFor ? [] : ofPair) {
      if (!this.claims.has(this.address(owner, id)) && (await this.saysTheSame(textsOf(this.inputs, row), line)))
        return id;
    }
    return newRowId(number);
  }

  private async saysTheSame(was: Texts, given: ReadLine): Promise<boolean> {
    const [row, problems] = [{ id: '', was, texts: overStored(was, given), linked: true, confirmed: false }, []];
    return !(await validateRow(this.link, ALL_RIGHTS, row, {}, problems)) && problems.length === 0;
  }
}
