/** The comments of a field of text that has no native type, and its line up to any comment at the end. */
const TEXT_FIELD = /((?:^[ \t]*\/\/\/.*\n)+)([ \t]*\w+\s+String\b(?!.*@\w+\.)(?:"[^"\n]*"|[^/\n])*)/gm;

/** To Prisma a `String` is a VARCHAR(191) here, which is too short for much that the annotations allow. */
export function withTextTypes(schema: string, datasource: string): string {
  return schema.replace(TEXT_FIELD, (whole, comments: string, line: string) => {
    const [, length] = /@joinery\.length\((\d+)\)/.exec(comments) ?? [];
    const type = length ? `VarChar(${length})` : comments.includes('@joinery.multiline') && 'LongText';
    return type ? `${comments}${line.trimEnd()} @${datasource}.${type}` : whole;
  });
}
