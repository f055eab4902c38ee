import { setFlagsFromString } from 'node:v8';

/** Call it before the server's modules load: that alone grows the heap by some MiB, which are not given back. */
export function keepHeapSmall(): void {
  // On a machine with memory to spare V8 lets garbage pile up to four times the heap, which Home Assistant could use.
  setFlagsFromString('--heap-growing-percent=30');
  // One long download would otherwise grow the space for young objects by 30 MiB.
  setFlagsFromString('--semi-space-growth-factor=1');
}
