import { datasourceName, schemaSource, type SchemaFile, type SchemaSource } from '../../model/schema/source.js';
import { dialectOf } from '../dialects/index.js';

/** Adapts a schema that is written for all databases to one provider, adding any native types that it needs. */
export function portedTo(provider: string, files: SchemaFile[]): SchemaSource {
  const { withTextTypes = (schema: string) => schema } = dialectOf(provider).migrations;
  const adapted = files.map((file) => ({ ...file, content: withTextTypes(file.content, datasourceName(files)) }));
  return schemaSource(adapted, provider);
}
