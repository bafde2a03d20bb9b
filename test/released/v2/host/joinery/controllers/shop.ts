import { body } from 'express-validator';
import { ModelController, type Key, type Model, type Visit } from 'prisma-joinery';
import type { PrismaClient } from '../../generated/client.js';
import { userOf } from '../../users.js';

/** Overrides every page, and uses what a `Visit` offers. */
export class ShopController extends ModelController<PrismaClient, 'Shop'> {
  override readonly rules = [body('Shop.Name').not().equals('Shop').withMessage('Be more inventive.')];

  override async list(visit: Visit, model: Model): Promise<void> {
    const key = visit.query.one('open');
    if (key !== undefined) return visit.redirect(visit.urls.details(model, key, { card: '1' }), 'Here it is.');
    visit.response.set('X-Shop', `list ${visit.request.method}`);
    await super.list(visit, model);
  }

  override async details(visit: Visit, model: Model, key: Key): Promise<void> {
    if (!visit.query.has('card')) return super.details(visit, model, key);
    const [shop] = await visit.read((db) =>
      db.delegate(model).findMany({ where: { id: Number(key) }, select: { name: true } }),
    );
    const { inputs, links } = visit.editable(model, key);
    const piece = visit.schema.models.find(({ name }) => name === 'Piece') ?? model;
    const facts = {
      name: shop?.name,
      model: `${model.title} ${model.pluralTitle} ${model.key.map(({ column }) => column).join()}`,
      asker: userOf(visit.asker).name,
      visitor: `${visit.visitor.kind} ${await visit.visitor.name()}`,
      rights: `${visit.rights.canRead(model)} ${visit.rights.can(model, 'edit')} ${visit.rights.can(model, 'delete')}`,
      editable: [...inputs, ...links.keys()].map(({ title }) => title).join(),
      links: visit.changeableLinks(model).map(({ formName }) => formName),
      columns: (await visit.columnsOf(piece)).map(({ title }) => title),
      ownViews: `${visit.hasOwnView(piece, 'form')} ${visit.hasOwnView(model, 'form')}`,
      list: visit.listHref(model),
      site: visit.site.title,
    };
    visit.render('Shop/card', { facts, model, key }, { title: 'Card', model, status: 203 });
  }

  override async edit(visit: Visit, model: Model, key?: Key): Promise<void> {
    visit.response.set('X-Shop', `edit ${key ?? 'new'}`);
    await super.edit(visit, model, key);
  }

  override async save(visit: Visit, model: Model, key?: Key): Promise<void> {
    const name = visit.form.one('Rename');
    if (name === undefined || key === undefined) {
      await super.save(visit, model, key);
      return void changes.push(visit.lastChange);
    }

    const rename: Parameters<typeof visit.write<string>>[0] = async (writer) => {
      const [before] = await writer.db
        .delegate(model)
        .findMany({ where: { id: Number(key) }, select: { id: true, name: true } });
      const [after] = await writer.write(model, [{ before, values: { name }, at: {} }]);
      return `${String(before?.name)} to ${String(after?.name)}`;
    };
    if (visit.form.isTicked('Try')) {
      const facts = { rehearsed: await visit.rehearse(rename) };
      return void visit.response.send(visit.htmlOf('Shop/card', { facts, model, key }, { title: 'Trial' }));
    }
    const renamed = await visit.write(rename);
    changes.push(visit.lastChange);
    visit.redirect(visit.listHref(model), `Renamed ${renamed}.`);
  }

  override async confirmDelete(...page: Parameters<ModelController['confirmDelete']>): Promise<void> {
    page[0].response.set('X-Shop', 'confirmDelete');
    await super.confirmDelete(...page);
  }

  override async delete(visit: Visit, model: Model, key: Key): Promise<void> {
    await super.delete(visit, model, key);
    changes.push(visit.lastChange);
  }
}

/** The `lastChange` of each post. */
export const changes: (number | undefined)[] = [];
