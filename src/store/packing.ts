import type { Sample } from '../cook/model/cook.ts';
import { encodeBlock } from './block.ts';

export const BLOCK_SIZE = 1024;

export interface Block {
  /** How many samples of the track come before this block. */
  readonly position: number;
  readonly samples: number;
  readonly probeValues: number;
  readonly firstAt: number;
  readonly lastAt: number;
  readonly lastSeq: number;
  readonly data: Buffer;
}

export function blockOf(position: number, samples: readonly Sample[]): Block {
  const times = samples.map(({ at }) => at);
  return {
    position,
    samples: samples.length,
    probeValues: samples.reduce((sum, { probes }) => sum + probes.length, 0),
    // The clock can have been set back in between.
    firstAt: Math.min(...times),
    lastAt: Math.max(...times),
    lastSeq: Math.max(...samples.map(({ seq }) => seq)),
    data: encodeBlock(samples),
  };
}

/** Packs a whole track apart from the database, so that writing it later holds the lock only for a moment. */
export class Packer {
  readonly #blocks: Block[] = [];
  #pending: Sample[] = [];

  add(sample: Sample): void {
    if (this.#pending.push(sample) === BLOCK_SIZE) this.#pack();
  }

  finish(): Block[] {
    if (this.#pending.length > 0) this.#pack();
    return this.#blocks;
  }

  #pack(): void {
    this.#blocks.push(blockOf(this.#blocks.length * BLOCK_SIZE, this.#pending));
    this.#pending = [];
  }
}
