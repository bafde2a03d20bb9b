// Splits a migration script into statements, and rewrites them to run inside one outer transaction.

export interface Statement {
  text: string;
  /** The text with comments, quoted parts and bodies replaced by spaces. */
  code: string;
}

/** The statements' texts join up to the whole script. Semicolons in a match of `unsplittable` are ignored. */
export function splitStatements(script: string, unsplittable: RegExp): Statement[] {
  const code = script.replace(new RegExp(unsplittable.source, 'gis'), (match) => ' '.repeat(match.length));
  const statements: Statement[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: delimiter, index } of code.matchAll(/[();]|$/g)) {
    depth += delimiter === '(' ? 1 : delimiter === ')' ? -1 : 0;
    const end = index + delimiter.length;
    if (end === start || (delimiter !== '' && (delimiter !== ';' || depth > 0))) continue;
    statements.push({ text: script.slice(start, end), code: code.slice(start, end) });
    start = end;
  }
  return statements;
}

const BEGINS_TRANSACTION = /^\s*(BEGIN|START\s+TRANSACTION)\b/i;
const ENDS_TRANSACTION = /^\s*(?:COMMIT|END|(ROLLBACK|ABORT))(\s+(TRANSACTION|WORK))?\s*;?\s*$/i;
const SETS_ISOLATION = /^\s*SET\s+TRANSACTION\b/i;

/** Turns the script's own transactions into savepoints, because its COMMIT would end the outer transaction. */
export function withSavepoints(statements: Statement[]): string {
  let isOpen = false;
  const texts = statements.map(({ text, code }) => {
    const [closes, rollsBack] = ENDS_TRANSACTION.exec(code) ?? [];
    const wasOpen = isOpen;
    if (BEGINS_TRANSACTION.test(code)) {
      isOpen = true;
      return wasOpen ? '' : '\nSAVEPOINT script;';
    }
    if (closes === undefined) return SETS_ISOLATION.test(code) ? '' : text;
    isOpen = false;
    return wasOpen ? `${rollsBack ? '\nROLLBACK TO script;' : ''}\nRELEASE script;` : '';
  });
  return texts.join('');
}
