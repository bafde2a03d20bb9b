// A migration's script, taken apart only as far as it has to be.

export interface Statement {
  text: string;
  /** The text less its comments and whatever is in quotes. */
  code: string;
}

/** The texts add up to the script. `opaque` matches what a semicolon can stand in without ending a statement. */
export function statementsOf(script: string, opaque: RegExp): Statement[] {
  const code = script.replace(new RegExp(opaque.source, 'gis'), (part) => ' '.repeat(part.length));
  const statements: Statement[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: mark, index } of code.matchAll(/[();]|$/g)) {
    depth += mark === '(' ? 1 : mark === ')' ? -1 : 0;
    const end = index + mark.length;
    if (end === start || (mark !== '' && (mark !== ';' || depth > 0))) continue;
    statements.push({ text: script.slice(start, end), code: code.slice(start, end) });
    start = end;
  }
  return statements;
}

const OPENS = /^\s*(BEGIN|START\s+TRANSACTION)\b/i;
const CLOSES = /^\s*(?:COMMIT|END|(ROLLBACK|ABORT))(\s+(TRANSACTION|WORK))?\s*;?\s*$/i;
const SETS_ISOLATION = /^\s*SET\s+TRANSACTION\b/i;

/** A script's own COMMIT would end the transaction around it, so its own transactions become savepoints. */
export function withinTransaction(statements: Statement[]): string {
  let isOpen = false;
  const texts = statements.map(({ text, code }) => {
    const [closes, rollsBack] = CLOSES.exec(code) ?? [];
    const wasOpen = isOpen;
    if (OPENS.test(code)) {
      isOpen = true;
      return wasOpen ? '' : '\nSAVEPOINT script;';
    }
    if (closes === undefined) return SETS_ISOLATION.test(code) ? '' : text;
    isOpen = false;
    return wasOpen ? `${rollsBack ? '\nROLLBACK TO script;' : ''}\nRELEASE script;` : '';
  });
  return texts.join('');
}
