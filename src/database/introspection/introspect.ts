// Joinery has its own introspection. Prisma's needs a download for some databases, and drops what its client cannot
// handle (a nullable key, a SMALLINT, a table without a key), whereas Joinery reads with SQL and can serve them all.

import type { Catalogue } from '../../model/schema/catalogue.js';
import { ownModelNameFor } from '../../model/schema/own-models.js';
import type { SchemaFile } from '../../model/schema/source.js';
import { joinAnd } from '../../model/schema/words.js';
import { getOrCreate, mapSeries } from '../../util/collections.js';
import { SetupError } from '../../util/setup-error.js';
import { inspectDatabase, defaultNamespaceOf } from '../connections/inspect.js';
import type { DatabaseLocation } from '../dialects/index.js';
import { buildModel, type IntrospectedField } from './models.js';
import { UniqueNames, sanitizeName, toTypeName } from './names.js';
import { addRelations } from './relations.js';
import { printEnum, printModel, type IntrospectedEnum } from './print-schema.js';

/** Returns a Prisma schema that describes an existing database. The database is not changed. */
export function introspectDatabase(location: DatabaseLocation): Promise<SchemaFile[]> {
  const { dialect } = location;
  return inspectDatabase(location, async (query) => {
    const catalogue = await dialect.catalogue(query, [defaultNamespaceOf(location) ?? []].flat());
    const tables = catalogue.tables.filter(
      ({ name, namespace, obstacle }) =>
        namespace === catalogue.namespace && !obstacle && name !== '_prisma_migrations',
    );
    const names = new UniqueNames();
    const allModels = await mapSeries(tables, async (table) => {
      const columns = await mapSeries(table.columns, (column) => dialect.introspection(query, table, column));
      const name = names.take(ownModelNameFor(catalogue, table.name) ?? toTypeName(table.name), 'table');
      return buildModel(name, table, columns);
    });
    const usable = allModels.filter(({ fields }) => fields.some(({ type }) => type));
    const models = addRelations(usable, catalogue);
    if (models.length === 0) throw new SetupError(noTablesMessage(location, catalogue));

    const enums = new Map<string, IntrospectedEnum>();
    const enumOf = ({ enum: columnEnum }: IntrospectedField): IntrospectedEnum | undefined =>
      columnEnum && getOrCreate(enums, JSON.stringify(columnEnum), () => buildEnum(columnEnum, names));
    // Printing the models collects the enums, so it must come first.
    const modelBlocks = models.map((model) => printModel(model, enumOf));
    const datasource = `datasource db {\n  provider = "${dialect.provider}"\n}\n`;
    const blocks = [datasource, ...modelBlocks, ...[...enums.values()].map(printEnum)];
    return [{ path: 'introspected.prisma', content: blocks.join('\n') }];
  });
}

function buildEnum({ name, values }: NonNullable<IntrospectedField['enum']>, typeNames: UniqueNames): IntrospectedEnum {
  const names = new UniqueNames();
  const valueName = (stored: string): string =>
    names.take(stored === '' ? 'EMPTY_ENUM_VALUE' : sanitizeName(stored), 'value');
  const valueNames = new Map(values.map((stored) => [stored, valueName(stored)]));
  return { name: typeNames.take(toTypeName(name), 'choice'), original: name, values: valueNames };
}

function noTablesMessage({ description }: DatabaseLocation, { otherNamespaces, tables }: Catalogue): string {
  const elsewhere =
    otherNamespaces.length > 0 ? [`It has some in ${joinAnd(otherNamespaces)}: add ?schema=NAME to the URL.`] : [];
  const obstacles = tables.flatMap(({ name, obstacle }) =>
    obstacle ? [`${name}: ${obstacle.reason} ${obstacle.wayOut}`] : [],
  );
  const problem = `The database at ${description} has no tables. Check the URL, or apply your migrations.`;
  return [problem, ...elsewhere, ...obstacles].join('\n');
}
