import { isListable } from '../../model/fields/texts.js';
import { Rights } from '../../model/policies/rights.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { PostedForm } from './posted-form.js';

/** One thing that a list can be filtered by. */
export type Filterable = {
  /** In the address: `AlbumId.ArtistId`. */
  name: string;
  /** "Album › Artist" */
  title: string;
  /** What the records at its other end can be filtered by. */
  beyond: Filterable[];
} & ({ input: Input } | { link: Link; payload: Filterable[] });

/** Relations lead on without end. So beyond the first step, only those are followed that the address names. */
export function filterablesOf(model: Model, rights: Rights, query: PostedForm): Filterable[] {
  const named = query.entries().flatMap(([name, value]) => (value === '' || isTooDeep(name) ? [] : [name]));

  function of(target: Model, from?: Pick<Filterable, 'name' | 'title'>): Filterable[] {
    const isFollowed = !from?.name.includes('.') || named.some((name) => name.startsWith(`${from.name}.`));
    if (!isFollowed) return [];
    const under = (name: string, title: string, parent = from): Pick<Filterable, 'name' | 'title'> =>
      parent ? { name: `${parent.name}.${name}`, title: `${parent.title} › ${title}` } : { name, title };
    const ofInput = (input: Input, own = under(input.name, input.title)): Filterable => ({
      ...own,
      input,
      beyond: input.reference ? of(input.reference.target, own) : [],
    });
    const ofLink = (link: Link): Filterable => {
      const own = under(link.formName, link.title);
      // A link is filtered by what it says, not by where it stands in an order or which record it leads to.
      const payload = rights
        .payloadOf(link)
        .filter((input) => isListable(input) && input !== link.position && input.reference !== link.far)
        .map((input) => ofInput(input, { ...under(input.name, input.title, own), title: input.title }));
      const beyond = of(link.target, own).filter(({ name }) => !payload.some((other) => other.name === name));
      return { ...own, link, payload, beyond };
    };
    return [
      ...rights
        .inputsOf(target)
        .filter(isListable)
        .map((input) => ofInput(input)),
      ...rights.linksOf(target).map(ofLink),
    ];
  }
  return of(model);
}

/** The search of a filter's picker has a longer name than the filter, and is none itself. */
export function isTooDeep(name: string): boolean {
  return !name.startsWith('_') && name.split('.').length > 6;
}
