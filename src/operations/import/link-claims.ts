import { type Key, type Row, rowOfKey } from '../../model/fields/keys.js';
import type { Input, Link } from '../../model/schema/description.js';
import { isEditable } from '../../model/schema/inputs.js';
import { isSubset } from '../../model/schema/joins.js';
import { findLinkRows } from '../../store/read/links.js';
import { pairKey, type StoredLink } from '../../store/read/stored-links.js';
import type { Session } from '../../store/session.js';
import type { LinkTally } from '../../store/write/save-links.js';
import { distinct, groupBy, mapInTurn, zip } from '../../util/collections.js';
import { shortFormOf, TextSet } from '../../util/packed-collections.js';
import { newRowId } from '../drafts/field-names.js';
import { keyIn } from './identify.js';
import type { Mention } from './mentions.js';
import { Repeats } from './repeats.js';
import { RowPool } from './row-pool.js';

/** The link that a mention is about. */
export interface LinkClaim {
  mention: Mention;
  id: Key;
  /** Empty for a new link. More than one where it is stored twice, or in both directions. */
  stored: Row[];
  /** Whether an earlier mention has said the same. */
  isRepeat: boolean;
}

/** Says which stored link, if any, each mention is about, and remembers that through a whole file. */
export class LinkClaims {
  private readonly addresses = new TextSet();
  private repeats = new Repeats();
  private readonly keyInputs: Input[];
  private readonly pools = new Map<string, RowPool>();
  private readonly added = new TextSet();
  private newRows = 0;

  constructor(
    private readonly db: Session,
    private readonly link: Link,
    /** The inputs that the file has columns for, both ends among them. */
    inputs: Input[],
    /** Whether a mention stands for all the rows of its pair, as a mark in a grid does. */
    private readonly isByPair: boolean,
  ) {
    this.keyInputs = inputs.filter(({ fields }) => isSubset(fields, link.join.model.key));
  }

  /** For going through the file again. */
  rewind(): void {
    this.repeats = new Repeats();
    for (const pool of this.pools.values()) pool.rewind();
  }

  /** A row that the file has added is no other line's, although that may say the same or have its id by chance. */
  noteAdded({ newRows = [] }: LinkTally): void {
    for (const { key } of newRows) this.added.add(key);
  }

  /** Leaves out the mentions that it has given a problem. Without `withRows`, it does not look for what is stored. */
  async claim(mentions: Mention[], withRows: boolean): Promise<LinkClaim[]> {
    const { link } = this;
    const ids = link.identity === 'row' ? await this.rowIds(mentions) : mentions.map(({ target }) => target);
    const claims = zip(mentions, ids).map(([mention, id]): LinkClaim => ({
      mention,
      id: id ?? newRowId(++this.newRows),
      stored: [],
      isRepeat: false,
    }));
    const known = claims.filter((_, index) => ids[index] !== undefined);
    const owners = new Map(
      distinct(known.map(({ mention }) => mention.owner)).map((key) => [key, rowOfKey(link.near.targetFields, key)]),
    );
    const found = await findLinkRows(
      this.db,
      link,
      withRows ? known.map(({ mention, id }) => ({ owner: owners.get(mention.owner) ?? {}, id })) : [],
    );
    for (const [rows, claim] of zip(found, known)) claim.stored = rows;
    return claims.filter((claim, index) => this.accept(claim, ids[index] !== undefined, withRows));
  }

  private accept(claim: LinkClaim, hasId: boolean, withRows: boolean): boolean {
    const { mention, id, stored } = claim;
    const { number: item, owner, target, texts, problems } = mention;
    const ownId = this.keyInputs.find((input) => input.editable === 'never' && texts[input.name]);
    if (ownId && withRows && (stored.length === 0 || this.added.has(id))) {
      problems.push({
        at: { input: ownId, item },
        message: 'This record has no link with that id. Leave it empty to add one.',
      });
      return false;
    }
    if (!hasId && !this.isByPair) return true;
    const said = this.link.payload
      .map(({ name, reference }) => (reference === this.link.far ? '' : (texts[name] ?? '')))
      .join('\0')
      .replace(/\0+$/, '');
    const repeat = this.repeats.note(this.addresses.add(this.addressOf({ owner, target, id })), item, said);
    claim.isRepeat = repeat !== undefined;
    if (repeat && !repeat.agrees)
      problems.push({ at: { item }, message: `Line ${repeat.firstLine} is about the same link, and says otherwise.` });
    return repeat?.agrees ?? true;
  }

  /** Whether the file has mentioned it. */
  has(stored: Omit<StoredLink, 'row'>): boolean {
    const number = this.addresses.numberOf(this.addressOf(stored));
    return number !== undefined && this.repeats.has(number);
  }

  /** A two-way link has the same address from either end. */
  addressOf({ owner, target, id }: Omit<StoredLink, 'row'>): string {
    const other = this.isByPair ? target : id;
    return shortFormOf(this.link.join.symmetric && other < owner ? pairKey(other, owner) : pairKey(owner, other));
  }

  /** Without a key, a line stands for a stored row that says the same, so that importing a file twice adds nothing. */
  private async rowIds(mentions: Mention[]): Promise<(Key | undefined)[]> {
    const { model } = this.link.join;
    const keys = await mapInTurn(mentions, ({ texts }) => keyIn(model, this.keyInputs, texts));
    const isAskedFor = ({ texts }: Mention): boolean =>
      this.keyInputs.some((input) => !input.reference && input.name in texts);
    const hasDate = model.key.some(({ type }) => type === 'DateTime');
    const pools = mentions.map((mention, index) =>
      (keys[index] === undefined ? !isAskedFor(mention) : hasDate) ? this.poolFor(mention) : undefined,
    );
    for (const [pool, own] of groupBy(zip(pools, mentions), ([one]) => one))
      await pool?.load(own.map(([, { owner }]) => owner));

    const taken = new Set<Key>();
    return mapInTurn(zip(mentions, zip(keys, pools)), async ([mention, [key, pool]]) => {
      const { owner, target } = mention;
      const isFree = (id: Key): boolean =>
        !this.added.has(id) && (this.isByPair || !(taken.has(id) || this.has({ owner, target, id })));
      const id = key === undefined ? await pool?.find(mention, isFree) : (pool?.storedFormOf(key) ?? key);
      if (id !== undefined) taken.add(id);
      return id;
    });
  }

  /** A line that ends early says nothing of its last columns, and is compared without them. */
  private poolFor({ texts }: Mention): RowPool {
    const { db, link } = this;
    const compared = link.payload.filter(
      (input) => input.name in texts && input.reference !== link.far && isEditable(input, false),
    );
    const id = compared.map(({ name }) => name).join();
    const pool = this.pools.get(id) ?? new RowPool(db, link, compared);
    this.pools.set(id, pool);
    return pool;
  }
}
