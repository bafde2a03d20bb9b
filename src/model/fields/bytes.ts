import { formatCount } from '../schema/words.js';
import { InvalidValue, type FieldType } from './field-type.js';

/** Binary data. Pages show only its size and never edit it. The hexadecimal form is for keys and the history. */
export const bytesType: FieldType<Uint8Array> = {
  noun: 'binary data',
  handles: (field) => field.type === 'Bytes',

  parse(text) {
    if (!/^([\da-f]{2})*$/i.test(text)) throw new InvalidValue('must be hexadecimal');
    return new Uint8Array(Buffer.from(text, 'hex'));
  },

  format: (value) => Buffer.from(value).toString('hex'),
  display: (value) => formatCount(value.length, 'byte'),
  control: () => ({ partial: 'input', attributes: { type: 'text' } }),
};
