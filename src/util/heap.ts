import { setFlagsFromString } from 'node:v8';

/** For a process of Joinery's own. Left to itself, V8 lets garbage grow to several times what is in use before it collects any. */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=30');
}
