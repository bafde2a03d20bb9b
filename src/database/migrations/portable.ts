import { datasourceName, schemaSource, type SchemaFile, type SchemaSource } from '../../model/schema/source.js';
import { dialectOf } from '../dialects/index.js';

/** A schema that is written for every database, as its tables are to be made in one of them. */
export function portedTo(provider: string, files: SchemaFile[]): SchemaSource {
  const { withTextTypes = (schema: string) => schema } = dialectOf(provider).migrations;
  return schemaSource(
    files.map((file) => ({ ...file, content: withTextTypes(file.content, datasourceName(files)) })),
    provider,
  );
}
