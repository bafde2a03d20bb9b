// Turns the XML cells of an xlsx sheet into `Cell` values, using the workbook's shared strings and number formats.

import ssf from 'ssf';
import { DAY_MS } from '../../model/fields/calendar.js';
import { normalizeLineBreaks } from '../../model/fields/form-texts.js';
import { TextList } from '../../util/packed-collections.js';
import type { Cell, WorkbookCell } from '../sheet.js';
import { unescapeFormula } from '../write-csv.js';
import { Archive, isXmlTrue } from './archive.js';

/** The data that all the sheets of a workbook share. */
export interface WorkbookData {
  sharedStrings: TextList;
  styles: Style[];
  uses1904Epoch: boolean;
}

interface Style {
  /** A format pattern, or the id of one of Excel's built-in formats. 0 is "General". */
  format: string | number;
  isDate: boolean;
  /** Whether the style marks the cell as literal text, so that a leading apostrophe is not an escape. */
  isLiteral: boolean;
}

/** A cell as the XML has it. `type` is n(umber), s(hared string), b(oolean), d(ate), e(rror) or a string result. */
export interface RawCell {
  type: string | undefined;
  style: number;
  text: string;
  formula: string | undefined;
}

/** Day 0 in each of Excel's two date systems. */
export const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
const GENERAL: Style = { format: 0, isDate: false, isLiteral: false };

/** The formats from 27 to 36 and from 50 to 58 are East Asian. */
function isBuiltInDateFormat(id: number): boolean {
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
}

export async function readStyles(archive: Archive, path: string): Promise<Style[]> {
  const [patterns, styles] = [new Map<number, string>(), [] as Style[]];
  let section = '';
  await archive.parse(path, {
    open(name, { numFmtId, formatCode = '', quotePrefix }) {
      const id = Number(numFmtId ?? 0);
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) section = name;
      if (name === 'numFmt' && section === 'numFmts') patterns.set(id, formatCode);
      if (name !== 'xf' || section !== 'cellXfs') return;
      const pattern = patterns.get(id);
      styles.push({
        format: pattern?.toLowerCase() === 'general' ? 0 : (pattern ?? id),
        isDate: pattern === undefined ? isBuiltInDateFormat(id) : ssf.is_date(pattern),
        isLiteral: isXmlTrue(quotePrefix),
      });
    },
  });
  return styles;
}

export function toCell({ type, style: styleIndex, text, formula }: RawCell, shared: WorkbookData): Cell {
  const style = shared.styles[styleIndex] ?? GENERAL;
  if (type === 'e') return { kind: 'fault', shown: `the error ${text}`, value: text };
  if (text === '' && (formula === undefined || type === 'str')) return '';
  if (text === '') return { kind: 'fault', shown: 'a formula that was never worked out', value: '' };
  if (type === 'b') return String(isXmlTrue(text));
  if (type === 'd') return { kind: 'date', shown: text, value: text.replace(/Z$/, '') };
  if ((type ?? 'n') === 'n' && Number.isFinite(Number(text)))
    return new NumberCell(Number(text), style, shared.uses1904Epoch);
  const content = normalizeLineBreaks(type === 's' ? shared.sharedStrings.at(Number(text)) : text);
  return (style.isLiteral ? content : unescapeFormula(content)).trim();
}

/** A number or date cell. `shown` is lazy, because formatting is slow and only needed if a number is used as text. */
class NumberCell implements WorkbookCell {
  readonly kind: 'number' | 'date';
  readonly value: string;

  constructor(
    private readonly number: number,
    private readonly style: Style,
    private readonly uses1904Epoch: boolean,
  ) {
    const date = style.isDate ? new Date(EPOCHS[uses1904Epoch ? 1904 : 1900] + Math.round(number * DAY_MS)) : undefined;
    const iso = date && !Number.isNaN(date.getTime()) ? date.toISOString().slice(number < 1 ? 11 : 0, -1) : undefined;
    this.kind = iso ? 'date' : 'number';
    // Excel shows 15 significant digits. Any further digits are floating-point noise.
    this.value = iso ?? String(Number.isInteger(number) ? number : Number(number.toPrecision(15)));
  }

  get shown(): string {
    const { format } = this.style;
    // The "General" format would show a long number as 1.2E+11.
    if (format === 0) return this.value;
    try {
      return ssf.format(format, this.number, { date1904: this.uses1904Epoch }).trim() || this.value;
    } catch {
      return this.value;
    }
  }

  toJSON(): WorkbookCell {
    return { kind: this.kind, shown: this.shown, value: this.value };
  }
}

/** Collects a cell's text from XML events, skipping the phonetic readings (`rPh`) of Japanese workbooks. */
export class TextCollector {
  private text = '';
  private isInText = false;
  private isInPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.isInPhonetic = true;
    this.isInText = (name === 't' || name === 'v') && !this.isInPhonetic;
  }

  add(text: string): void {
    if (this.isInText) this.text += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.isInPhonetic = false;
    this.isInText = false;
  }

  /** Returns the collected text and resets. Decodes escapes like `_x000D_`, used for characters that XML forbids. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text.includes('_x')
      ? text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
      : text;
  }
}
