/** Captures the `///` comments of a String field without a native type, and its line up to any trailing comment. */
const TEXT_FIELD = /((?:^[ \t]*\/\/\/.*\n)+)([ \t]*\w+\s+String\b(?!.*@\w+\.)(?:"[^"\n]*"|[^/\n])*)/gm;

/** Adds `@db.` types to annotated String fields. Prisma's default, VARCHAR(191), is often shorter than they allow. */
export function withTextTypes(schema: string, datasource: string): string {
  return schema.replace(TEXT_FIELD, (whole, comments: string, line: string) => {
    const [, length] = /@joinery\.length\((\d+)\)/.exec(comments) ?? [];
    const type = length ? `VarChar(${length})` : comments.includes('@joinery.multiline') && 'LongText';
    return type ? `${comments}${line.trimEnd()} @${datasource}.${type}` : whole;
  });
}
