// An import's preview page carries the uploaded file in its fields, so that the server keeps nothing and any process
// can take the confirmation. The file travels in pieces, since each copy of a whole file would take 50 MB or more.

import { gunzipSync, gzipSync } from 'node:zlib';
import { MalformedRequest } from '../../operations/errors.js';
import { MAX_FILE_BYTES } from '../../sheets/limits.js';
import type { PostedFile } from './posted-form.js';

/** The field of the first piece. Further pieces are in `_file1`, `_file2` and so on. */
export const CARRIED = '_file';
export const CARRIED_NAME = '_name';
const BYTES_PER_PIECE = 256 * 1024;

export function* carriedPieces({ bytes }: PostedFile): Generator<string> {
  for (let start = 0; start < bytes.length; start += BYTES_PER_PIECE)
    yield gzipSync(bytes.subarray(start, start + BYTES_PER_PIECE), { level: 1 }).toString('base64');
}

/** Collects a file in one buffer, which uses memory only as it fills. Keeps at most one byte more than the limit. */
export class FileCollector {
  private buffer: Buffer | undefined;
  private length = 0;
  private isDamaged = false;

  add(bytes: Buffer): void {
    // V8 counts the whole buffer as used, and would collect garbage for it. So a small file gets a small buffer.
    const size = this.length + bytes.length > BYTES_PER_PIECE ? MAX_FILE_BYTES + 1 : BYTES_PER_PIECE;
    if (!this.buffer || this.buffer.length < size) {
      const buffer = Buffer.allocUnsafeSlow(size);
      this.buffer?.copy(buffer, 0, 0, this.length);
      this.buffer = buffer;
    }
    this.length += bytes.copy(this.buffer, this.length);
  }

  addCarried(piece: string): void {
    try {
      if (piece && this.length <= MAX_FILE_BYTES)
        this.add(gunzipSync(Buffer.from(piece, 'base64'), { maxOutputLength: MAX_FILE_BYTES }));
    } catch {
      this.isDamaged = true;
    }
  }

  get isEmpty(): boolean {
    return !this.buffer && !this.isDamaged;
  }

  get bytes(): Buffer {
    if (this.isDamaged) throw new MalformedRequest('The file that the preview carried is damaged. Choose it again.');
    return this.buffer?.subarray(0, this.length) ?? Buffer.alloc(0);
  }
}
