import { formInputsOf, isSecret } from '../../model/schema/inputs.js';
import { linksAndChildLists } from '../../model/schema/relations.js';
import { emptyDraft, type Draft, type Editable } from '../../operations/drafts/draft.js';
import { stateField, COMMAND, editorName, fieldName } from '../../operations/drafts/field-names.js';
import { asText, choseTheirs, postedText } from './bind-cells.js';
import { bindLink } from './bind-links.js';
import { applyCommand } from './commands.js';
import { searchText, type PostedForm } from './posted-form.js';
import { bindSecret } from './secrets.js';

/** Reads a posted form into a draft. Only the fields that the form may edit are looked for; others are ignored. */
export function bindDraft(formInAnyLetterCase: PostedForm, { model, key, inputs, links }: Editable): Draft {
  const form = formInAnyLetterCase.spelledAs([
    ...formInputsOf(model).map((input) => fieldName(model, input)),
    ...linksAndChildLists(model).map(editorName),
  ]);
  const draft = emptyDraft();

  for (const input of inputs.filter(isSecret)) bindSecret(form, fieldName(model, input), input, draft);
  for (const input of inputs.filter((other) => !isSecret(other))) {
    const name = fieldName(model, input);
    const baseline = form.json(stateField.baseline(name));
    const text = postedText(form, name, input, baseline);
    // If the person settled an edit conflict by choosing the other person's value, there is nothing to save.
    if (text === undefined || choseTheirs(form, name)) continue;
    draft.texts[input.name] = text;
    if (baseline !== undefined) draft.was[input.name] = asText(baseline);
  }
  const isNew = key === undefined;
  for (const [link, payload] of links) draft.links.set(link, bindLink(form, link, payload, draft, isNew));
  const searchPrefix = stateField.search('');
  for (const [name, search] of form.withPrefix(searchPrefix)) draft.searches.set(name, searchText(search));

  applyCommand(draft, form.one(COMMAND) ?? '');
  return draft;
}

/** A Create page can be opened with values filled in: `/Note/Create?OwnerId=5`. */
export function bindPresets(query: PostedForm, { model, inputs }: Editable): Draft {
  const form = query.spelledAs(inputs.flatMap((input) => [input.name, fieldName(model, input)]));
  const draft = emptyDraft();
  for (const input of inputs) {
    const text = form.one(input.name) ?? form.one(fieldName(model, input));
    if (text !== undefined && !isSecret(input)) draft.texts[input.name] = text;
  }
  return draft;
}
