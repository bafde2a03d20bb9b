import ssf from 'ssf';
import { withPlainLineBreaks } from '../../model/fields/texts.js';
import { TextList } from '../../util/packed-collections.js';
import type { Cell, WorkbookCell } from '../sheet.js';
import { unguard } from '../write.js';
import { Archive, isSet } from './archive.js';

/** What the cells of all sheets refer to. */
export interface Shared {
  texts: TextList;
  styles: Style[];
  isFrom1904: boolean;
}

interface Style {
  /** A pattern, or the number of one of Excel's own. */
  format: string | number;
  isDate: boolean;
  /** Whether the cell is marked as text, and so needs no apostrophe for that. */
  isLiteral: boolean;
}

/** A cell as the XML has it. */
export interface RawCell {
  type: string | undefined;
  style: number;
  text: string;
  formula: string | undefined;
}

export const DAY_MS = 86_400_000;
/** Day 0 in either of Excel's calendars. */
export const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
const GENERAL: Style = { format: 0, isDate: false, isLiteral: false };
/** Those from 27 on are East Asian. */
const OWN_DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
] as const;

export async function stylesOf(archive: Archive, part: string): Promise<Style[]> {
  const [patterns, styles] = [new Map<number, string>(), [] as Style[]];
  let within = '';
  await archive.parse(part, {
    open(name, { numFmtId, formatCode = '', quotePrefix }) {
      const id = Number(numFmtId ?? 0);
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) within = name;
      if (name === 'numFmt' && within === 'numFmts') patterns.set(id, formatCode);
      if (name !== 'xf' || within !== 'cellXfs') return;
      const pattern = patterns.get(id);
      styles.push({
        format: pattern?.toLowerCase() === 'general' ? 0 : (pattern ?? id),
        isDate:
          pattern === undefined
            ? OWN_DATE_FORMATS.some(([first, last]) => id >= first && id <= last)
            : ssf.is_date(pattern),
        isLiteral: isSet(quotePrefix),
      });
    },
  });
  return styles;
}

export function cellOf({ type, style: styleNumber, text, formula }: RawCell, shared: Shared): Cell {
  const style = shared.styles[styleNumber] ?? GENERAL;
  if (type === 'e') return { kind: 'fault', shown: `the error ${text}`, value: text };
  if (text === '')
    return formula === undefined || type === 'str'
      ? ''
      : { kind: 'fault', shown: 'a formula that was never worked out', value: '' };
  if (type === 'b') return String(isSet(text));
  if (type === 'd') return { kind: 'date', shown: text, value: text.replace(/Z$/, '') };
  if ((type ?? 'n') === 'n' && Number.isFinite(Number(text)))
    return new NumberCell(Number(text), style, shared.isFrom1904);
  const plain = withPlainLineBreaks(type === 's' ? shared.texts.at(Number(text)) : text);
  return (style.isLiteral ? plain : unguard(plain)).trim();
}

/** Formatting takes far longer than reading, and is needed only where a number is taken as text. */
class NumberCell implements WorkbookCell {
  readonly kind: 'number' | 'date';
  readonly value: string;

  constructor(
    private readonly number: number,
    private readonly style: Style,
    private readonly isFrom1904: boolean,
  ) {
    const moment = style.isDate ? new Date(EPOCHS[isFrom1904 ? 1904 : 1900] + Math.round(number * DAY_MS)) : undefined;
    const iso =
      moment && !Number.isNaN(moment.getTime()) ? moment.toISOString().slice(number < 1 ? 11 : 0, -1) : undefined;
    this.kind = iso ? 'date' : 'number';
    // Excel itself shows 15 digits: beyond them is only the noise of its arithmetic.
    this.value = iso ?? String(Number.isInteger(number) ? number : Number(number.toPrecision(15)));
  }

  get shown(): string {
    const { format } = this.style;
    try {
      // "General" would show a long number as 1.2E+11.
      return format === 0
        ? this.value
        : ssf.format(format, this.number, { date1904: this.isFrom1904 }).trim() || this.value;
    } catch {
      return this.value;
    }
  }

  toJSON(): WorkbookCell {
    return { kind: this.kind, shown: this.shown, value: this.value };
  }
}

/** Gathers the runs of a text, less the readings that Japanese workbooks keep beside them. */
export class TextCollector {
  private text = '';
  private isWithin = false;
  private isReading = false;

  open(name: string): void {
    if (name === 'rPh') this.isReading = true;
    this.isWithin = (name === 't' || name === 'v') && !this.isReading;
  }

  add(text: string): void {
    if (this.isWithin) this.text += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.isReading = false;
    this.isWithin = false;
  }

  /** What XML cannot hold is written like `_x000D_`. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text.includes('_x')
      ? text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
      : text;
  }
}
