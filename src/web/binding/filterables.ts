import { isListable } from '../../model/fields/form-texts.js';
import { Rights } from '../../model/policies/rights.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { PostedForm } from './posted-form.js';

/** One thing that a list can be filtered by. */
export type Filterable = {
  /** In the address: `AlbumId.ArtistId`. */
  name: string;
  /** "Album › Artist" */
  title: string;
  /** For a relation: what the records at its other end can be filtered by. */
  beyond: Filterable[];
} & ({ input: Input } | { link: Link; payload: Filterable[] });

type Path = Pick<Filterable, 'name' | 'title'>;

/** Relations can be followed endlessly, so past the first step only those that the query names are followed. */
export function filterablesOf(model: Model, rights: Rights, query: PostedForm): Filterable[] {
  const named = query.entries().flatMap(([name, value]) => (value === '' || isTooDeep(name) ? [] : [name]));

  function collect(target: Model, from?: Path): Filterable[] {
    const isFollowed = !from?.name.includes('.') || named.some((name) => name.startsWith(`${from.name}.`));
    if (!isFollowed) return [];
    const extendPath = (name: string, title: string, parent = from): Path =>
      parent ? { name: `${parent.name}.${name}`, title: `${parent.title} › ${title}` } : { name, title };
    const ofInput = (input: Input, own = extendPath(input.name, input.title)): Filterable => ({
      ...own,
      input,
      beyond: input.reference ? collect(input.reference.target, own) : [],
    });
    const ofLink = (link: Link): Filterable => {
      const own = extendPath(link.formName, link.title);
      // A link's position and far end are left out: `link` itself filters by the far end.
      const payload = rights
        .payloadOf(link)
        .filter((input) => isListable(input) && input !== link.position && input.reference !== link.far)
        .map((input) => ofInput(input, { ...extendPath(input.name, input.title, own), title: input.title }));
      const beyond = collect(link.target, own).filter(({ name }) => !payload.some((other) => other.name === name));
      return { ...own, link, payload, beyond };
    };
    const inputs = rights.inputsOf(target).filter(isListable);
    return [...inputs.map((input) => ofInput(input)), ...rights.linksOf(target).map(ofLink)];
  }
  return collect(model);
}

/** Names that start with `_` are exempt: a picker's search has a longer name than its filter, and filters nothing. */
export function isTooDeep(name: string): boolean {
  return !name.startsWith('_') && name.split('.').length > 6;
}
