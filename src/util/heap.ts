import { setFlagsFromString } from 'node:v8';

/** By default V8 lets garbage grow to several times what is in use. This is for the command, never the library. */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=30');
}
