// Prisma's own introspection needs a download for some databases, and drops what its client could not handle: a key
// that allows null, a SMALLINT, a table without a key. Joinery reads by SQL, and can serve them all.

import type { Catalogue } from '../../model/schema/catalogue.js';
import { ownModelOf } from '../../model/schema/own-models.js';
import type { SchemaFile } from '../../model/schema/source.js';
import { allOf } from '../../model/schema/words.js';
import { mapInTurn } from '../../util/collections.js';
import { SetupError } from '../../util/setup-error.js';
import { inspecting, usualNamespaceOf } from '../connections/adapters.js';
import type { Location } from '../dialects/index.js';
import { draftModel, type DraftField } from './drafts.js';
import { Names, sanitised, typeName } from './names.js';
import { addRelations } from './relations.js';
import { enumText, modelText, type DraftEnum } from './text.js';

/** Writes a Prisma schema for an existing database, which is only read. */
export function introspectDatabase(location: Location): Promise<SchemaFile[]> {
  const { dialect } = location;
  return inspecting(location, async (query) => {
    const catalogue = await dialect.catalogue(query, [usualNamespaceOf(location) ?? []].flat());
    const tables = catalogue.tables.filter(
      ({ name, namespace, obstacle }) =>
        namespace === catalogue.namespace && !obstacle && name !== '_prisma_migrations',
    );
    const names = new Names();
    const all = await mapInTurn(tables, async (table) => {
      const columns = await mapInTurn(table.columns, (column) => dialect.introspection(query, table, column));
      return draftModel(names.take(ownModelOf(catalogue, table.name) ?? typeName(table.name), 'table'), table, columns);
    });
    const drafts = addRelations(
      all.filter(({ fields }) => fields.some(({ type }) => type)),
      catalogue,
    );
    if (drafts.length === 0) throw new SetupError(noTables(location, catalogue));

    const enums = new Map<string, DraftEnum>();
    const enumOf = ({ enum: described }: DraftField): DraftEnum | undefined => {
      if (!described) return undefined;
      const identity = JSON.stringify(described);
      enums.set(identity, enums.get(identity) ?? draftEnum(described, names));
      return enums.get(identity);
    };
    const models = drafts.map((draft) => modelText(draft, enumOf));
    const content = [
      `datasource db {\n  provider = "${dialect.provider}"\n}\n`,
      ...models,
      ...[...enums.values()].map(enumText),
    ];
    return [{ path: 'introspected.prisma', content: content.join('\n') }];
  });
}

function draftEnum({ name, values }: NonNullable<DraftField['enum']>, typeNames: Names): DraftEnum {
  const names = new Names();
  const valueName = (stored: string): string =>
    names.take(stored === '' ? 'EMPTY_ENUM_VALUE' : sanitised(stored), 'value');
  return {
    name: typeNames.take(typeName(name), 'choice'),
    original: name,
    values: new Map(values.map((stored) => [stored, valueName(stored)])),
  };
}

function noTables({ description }: Location, { otherNamespaces, tables }: Catalogue): string {
  const elsewhere =
    otherNamespaces.length > 0 ? [`It has some in ${allOf(otherNamespaces)}: add ?schema=NAME to the URL.`] : [];
  const obstacles = tables.flatMap(({ name, obstacle }) =>
    obstacle ? [`${name}: ${obstacle.reason} ${obstacle.wayOut}`] : [],
  );
  return [
    `The database at ${description} has no tables. Check the URL, or apply your migrations.`,
    ...elsewhere,
    ...obstacles,
  ].join('\n');
}
