// The preview holds the file itself, so that the server keeps nothing and any process can take the confirmation. It
// travels in pieces, since each copy of a whole one would take 50 MB or more.

import { gunzipSync, gzipSync } from 'node:zlib';
import { MalformedRequest } from '../../operations/errors.js';
import { MAX_FILE_BYTES } from '../../sheets/limits.js';
import type { PostedFile } from './posted-form.js';

/** The field of the first piece. Those after it are `_file1`, `_file2` and so on. */
export const CARRIED = '_file';
export const CARRIED_NAME = '_name';
const BYTES_PER_PIECE = 256 * 1024;

export function* carriedPieces({ bytes }: PostedFile): Generator<string> {
  for (let start = 0; start < bytes.length; start += BYTES_PER_PIECE)
    yield gzipSync(bytes.subarray(start, start + BYTES_PER_PIECE), { level: 1 }).toString('base64');
}

/** Gathers a file in one place. The system gives it memory only as it fills. One byte over the limit is all that it keeps. */
export class FileCollector {
  private room: Buffer | undefined;
  private length = 0;
  private isDamaged = false;

  add(bytes: Buffer): void {
    // The engine counts all the room as taken, and would collect garbage for it. So a small file gets little.
    const size = this.length + bytes.length > BYTES_PER_PIECE ? MAX_FILE_BYTES + 1 : BYTES_PER_PIECE;
    if (!this.room || this.room.length < size) {
      const room = Buffer.allocUnsafeSlow(size);
      this.room?.copy(room, 0, 0, this.length);
      this.room = room;
    }
    this.length += bytes.copy(this.room, this.length);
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
    return !this.room && !this.isDamaged;
  }

  get bytes(): Buffer {
    if (this.isDamaged) throw new MalformedRequest('The file that the preview carried is damaged. Choose it again.');
    return this.room?.subarray(0, this.length) ?? Buffer.alloc(0);
  }
}
