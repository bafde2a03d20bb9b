import { setFlagsFromString } from 'node:v8';

/** By default V8 lets garbage grow to several times what is in use. Only the command may call this, never the library. */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=30');
}
