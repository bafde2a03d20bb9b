import { distinct } from '../../collections.js';
import { isListable } from '../../fields/texts.js';
import type { Input, Link, Model } from '../../schema/description.js';
import { visibleLabels } from '../../store/read/names.js';
import type { Context } from '../context.js';

export type Column = Input | Link;

const MAX_COLUMNS = 6;

const MAX_LINK_COLUMNS = 2;

export function isLink(column: Column): column is Link {
  return 'join' in column;
}

export function isInput(column: Column): column is Input {
  return !isLink(column);
}

/** The label first, then a few more values and links. A generated id is shown only where there is no label. */
export function defaultColumns({ rights }: Pick<Context, 'rights'>, model: Model): Column[] {
  const [label = []] = visibleLabels(rights, model);
  const inputs = rights.inputsOf(model).filter(isListable);
  const isGeneratedId = ({ fields: [field] }: Input): boolean => model.key.includes(field) && !!field.generatedBy;
  const others = inputs.filter((input) => label.length === 0 || !isGeneratedId(input));
  const links = rights.linksOf(model).slice(0, MAX_LINK_COLUMNS);
  return [...distinct([...label, ...others]).slice(0, MAX_COLUMNS - links.length), ...links];
}
