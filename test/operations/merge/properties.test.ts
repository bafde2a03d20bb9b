import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeSchema } from '../../../src/model/schema/describe.js';
import { useBundledApp, useSchema } from '../../support/apps.js';
import { contentsOf, emptyTables } from '../../support/database.js';
import { undo } from '../../support/foreign.js';
import { mergePath, pressMerge } from '../../support/merging.js';
import { randomRows } from '../../support/random-rows.js';

const textOf = (fields, row) => fields.map(({ column }) => row[column]).join();
const isWithin = (some, all) => some.every((field) => all.includes(field));
const isOneToOne = ({ model, fields }) => model.uniques.some((unique) => isWithin(unique, fields));

/**
 * All that points at anything, as sentences in which the merged records are one. It fails at a row that points at
 * nothing. Of rows that can be there only once, such as a one-to-one partner, it says only that there is one.
 */
function pointersIn(contents, schema, root, mergedKeys) {
  const rowsOf = (model) => (contents[model.table.name] ?? []).map((row) => JSON.parse(row));
  const parentOf = ({ fields, target, targetFields }, row) => {
    if (fields.some(({ column }) => row[column] === null)) return undefined;
    const parent = rowsOf(target).find((other) => textOf(targetFields, other) === textOf(fields, row));
    expect(parent, `the ${target.name} of ${JSON.stringify(row)}`).toBeDefined();
    return parent;
  };
  const parentName = (reference, row) => {
    const parent = parentOf(reference, row);
    return parent && nameOf(reference.target, parent);
  };
  function nameOf(model, row) {
    if (model === root) return mergedKeys.includes(textOf(model.key, row)) ? 'merged' : textOf(model.key, row);
    if (model.references.some((reference) => isOneToOne(reference) && parentName(reference, row) === 'merged'))
      return 'the one';
    const isPair = model.join && !model.join.needsRowList;
    const parents = isPair ? model.join.parties : model.references.filter(({ fields }) => isWithin(fields, model.key));
    const own = isPair ? [] : model.key.filter((field) => !parents.some(({ fields }) => fields.includes(field)));
    return `(${parents.map((reference) => parentName(reference, row))} ${textOf(own, row)})`;
  }

  const sentences = new Set();
  for (const model of [...schema.models, ...schema.implicitJoins].filter(({ key }) => key.length > 0)) {
    for (const row of rowsOf(model)) {
      const name = nameOf(model, row);
      const ends = model.join?.parties.map((party) => parentName(party, row)) ?? [];
      const pointers = model.references.map((reference) => [reference, parentName(reference, row)]);
      // The survivor's own values are chosen, and a link between the merged records is meant to go.
      if (name === 'merged' || ends.filter((end) => end === 'merged').length > 1) continue;
      if (name === 'the one') sentences.add(`one ${model.name}`);
      else if (model.join?.symmetric) sentences.add(`${model.name} ${ends.sort()}`);
      else
        for (const [reference, parent] of pointers)
          if (parent && (!model.join || model.join.needsRowList || model.join.parties.includes(reference)))
            sentences.add(`${model.name} ${name} ${reference.name} ${parent}`);
    }
  }
  return [...sentences].sort();
}

const FAIR_REFUSALS = /would make a loop|needs a value for|cannot move without their/;

describe.each(['bundled', 'joins', 'keys', 'owners', 'roles', 'tangles', 'tenants'])('in the schema %s', (name) => {
  const app = name === 'bundled' ? useBundledApp() : useSchema(name, { withHistory: true });

  it('a merge leaves no reference to a loser, loses no link, and is undone to the same rows', async () => {
    const schema = describeSchema(app.opened.schema);
    const roots = schema.models.filter((model) => !model.join && model.dependents.length > 0);
    let [runs, merges] = [0, 0];

    const property = fc.asyncProperty(fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat()))), async (numbers) => {
      const pick = (items) => items[numbers.next().value % items.length];
      const root = roots[runs++ % roots.length];
      await emptyTables(app.database);
      await app.database.run(randomRows(schema, pick).join(';'));
      const before = await contentsOf(app.database);
      const all = before[root.table.name].map((row) => textOf(root.key, JSON.parse(row)));
      const keys = [...new Set([pick(all), pick(all), pick(all), all[0]])].slice(0, 3);
      if (keys.length < 2) return;

      let page = await app.open(mergePath(root.name, keys));
      for (const group of new Set(page.all('[type=radio]').map((radio) => radio.name)))
        pick(page.controls(group)).checked = true;
      const survivor = page.controls('Survivor').find(({ checked }) => checked).value;
      page = await page.press('Update the preview');
      for (const consent of page.controls('Same')) consent.checked = true;
      if (page.status !== 200) {
        expect(page.errors.join()).toMatch(FAIR_REFUSALS);
        return void expect(await contentsOf(app.database)).toEqual(before);
      }
      const answer = await pressMerge(page);
      expect(answer.errors).toEqual([]);
      merges++;

      const after = await contentsOf(app.database);
      const left = after[root.table.name].map((row) => textOf(root.key, JSON.parse(row)));
      expect(left.sort()).toEqual(all.filter((key) => key === survivor || !keys.includes(key)).sort());
      expect(pointersIn(after, schema, root, keys)).toEqual(pointersIn(before, schema, root, keys));

      const change = await (await app.open(answer.location)).follow('Review or undo');
      if (page.text.includes('cannot be undone')) return void expect(change.text).toContain('cannot be undone');
      const undone = await change.save();
      expect(await contentsOf(app.database)).toEqual(before);
      await undo(undone);
      expect(await contentsOf(app.database)).toEqual(after);
    });
    await fc.assert(property, { seed: 14, numRuns: 16 });
    expect(merges).toBeGreaterThan(runs / 2);
  });
});
