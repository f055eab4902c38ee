import type { Database, Statement } from 'better-sqlite3';
import type { Sample } from '../cook/model/cook.ts';
import { DecodedBlock } from './block.ts';
import { decoded } from './damage.ts';
import { BLOCK_SIZE, type Block, blockOf, Packer } from './packing.ts';
import { Table } from './table.ts';

const SAMPLES_AT_A_TIME = 64;
/** Readings that are not packed yet are a row each, and slow to fetch. */
const ROWS_AT_A_TIME = 64;
/** Each try at getting past damage skips twice as far as the last. */
const MAX_SKIPS = 24;

/** What one device recorded in one cook. */
export interface Track {
  readonly id: number;
  readonly cookId: string;
  readonly address: string;
}

/** Both ends count. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export const ALL_TIME: Span = { from: Number.MIN_SAFE_INTEGER, to: Number.MAX_SAFE_INTEGER };

interface BlockRow extends Block {
  readonly track: number;
}

export interface Extent {
  readonly probeValues: number;
  readonly firstAt: number | null;
  readonly lastAt: number | null;
}

/**
 * Readings. Each is written at once as a block of its own, which touches one page of the file. When 1024 have
 * gathered, or the cook ends, they are packed into one block.
 */
export class Samples {
  readonly #tracks: Table<Track>;
  readonly #blocks: Table<BlockRow>;
  readonly #addTrack: Statement;
  readonly #extent: Statement;

  constructor(db: Database) {
    this.#tracks = new Table<Track>(db, 'tracks', { id: 'plain', cookId: 'plain', address: 'plain' });
    this.#blocks = new Table<BlockRow>(db, 'blocks', {
      track: 'plain',
      position: 'plain',
      samples: 'plain',
      probeValues: 'plain',
      firstAt: 'plain',
      lastAt: 'plain',
      lastSeq: 'plain',
      data: 'plain',
    });
    this.#addTrack = db.prepare('INSERT INTO tracks (cook_id, address) VALUES (?, ?)');
    this.#extent = db.prepare(
      `SELECT total(probe_values) AS probeValues, min(first_at) AS firstAt, max(last_at) AS lastAt
       FROM tracks JOIN blocks ON track = id WHERE cook_id = ?`,
    );
  }

  append(cookId: string, address: string, values: Omit<Sample, 'seq'>): void {
    const track = this.#trackId(cookId, address);
    const last = this.#lastBlock(track);
    const position = last ? last.position + last.samples : 0;
    this.#put(track, position, [{ ...values, seq: (last?.lastSeq ?? 0) + 1 }]);
    if ((position + 1) % BLOCK_SIZE === 0) this.#packTail(track);
  }

  /** Writes a whole track in place of whatever it held. */
  replace(cookId: string, address: string, samples: Iterable<Sample>): void {
    const packer = new Packer();
    for (const sample of samples) packer.add(sample);
    this.replaceBlocks(cookId, address, packer.finish());
  }

  replaceBlocks(cookId: string, address: string, blocks: readonly Block[]): void {
    const track = this.#trackId(cookId, address);
    this.#blocks.delete('WHERE track = ?', track);
    for (const block of blocks) this.#blocks.put({ ...block, track });
  }

  pack(cookId: string): void {
    for (const { id } of this.tracksOf(cookId)) this.#packTail(id);
  }

  tracksOf(cookId: string): Track[] {
    return this.#tracks.select('WHERE cook_id = ? ORDER BY id', cookId);
  }

  /** The tracks, of all cooks, that may hold a sample in `span`. */
  tracksIn({ from, to }: Span): Track[] {
    const overlaps = 'SELECT 1 FROM blocks WHERE track = id AND last_at >= ? AND first_at <= ?';
    return this.#tracks.select(`WHERE EXISTS (${overlaps}) ORDER BY id`, from, to);
  }

  /**
   * The blocks that reach into `span`, up to 1024 samples at a time. No statement stays open in between, so a slow
   * reader holds up no writer.
   */
  *blocks({ id }: Track, { from, to }: Span = ALL_TIME): Generator<DecodedBlock[]> {
    for (let next = 0; ; ) {
      // Packing may since have moved sample `next` into a block that starts earlier.
      const floor = next - (next % BLOCK_SIZE);
      const wanted = 'WHERE track = ? AND position >= ? AND position + samples > ? AND last_at >= ? AND first_at <= ?';
      const [first] = this.#blocks.select(`${wanted} ORDER BY position LIMIT 1`, id, floor, next, from, to);
      if (!first) return;
      const rows = this.#rowsFrom(id, first.position, ROWS_AT_A_TIME);
      yield rows.map(({ data, position }) => new DecodedBlock(data, Math.max(0, next - position)));
      next = rows.reduce((end, { samples }) => end + samples, first.position);
    }
  }

  /** A few samples at a time, so that the garbage collector frees them young and the heap does not grow. */
  *read(track: Track, span: Span = ALL_TIME): Generator<Sample[]> {
    let samples: Sample[] = [];
    for (const blocks of this.blocks(track, span)) {
      for (const block of blocks) {
        for (let row = 0; row < block.length; row++) {
          const sample = block.sample(row);
          if (sample.at < span.from || sample.at > span.to || samples.push(sample) < SAMPLES_AT_A_TIME) continue;
          yield samples;
          samples = [];
        }
      }
      if (samples.length > 0) yield samples;
      samples = [];
    }
  }

  /** The blocks of a track that can still be read from a damaged file, and whether its last is among them. */
  salvage({ id }: Track): { blocks: Block[]; hasEnd: boolean } {
    const blocks: Block[] = [];
    for (let position = 0, skips = 0; skips < MAX_SKIPS; ) {
      try {
        const [block] = this.#blocks.select(
          'WHERE track = ? AND position >= ? ORDER BY position LIMIT 1',
          id,
          position,
        );
        if (!block) return { blocks, hasEnd: skips === 0 };
        const { length } = new DecodedBlock(block.data);
        if (length === 0 || length !== block.samples || block.position < position) throw new RangeError('Not a block');
        blocks.push(block);
        [position, skips] = [block.position + length, 0];
      } catch {
        position += 2 ** skips++;
      }
    }
    return { blocks, hasEnd: false };
  }

  extentOf(cookId: string): Extent {
    return this.#extent.get(cookId) as Extent;
  }

  lastAt(cookId: string, address: string): number | null {
    const track = this.tracksOf(cookId).find((track) => track.address === address);
    return (track && this.#lastBlock(track.id)?.lastAt) ?? null;
  }

  /** The time of the newest sample of the newest cook that has any. */
  newestAt(): number | null {
    const newest = 'SELECT id FROM cooks WHERE id IN (SELECT cook_id FROM tracks) ORDER BY started_at DESC LIMIT 1';
    const tracks = this.#tracks.select(`WHERE cook_id = (${newest})`);
    const times = tracks.flatMap(({ id }) => this.#lastBlock(id)?.lastAt ?? []);
    return times.length > 0 ? Math.max(...times) : null;
  }

  #trackId(cookId: string, address: string): number {
    const [track] = this.#tracks.select('WHERE cook_id = ? AND address = ?', cookId, address);
    return track?.id ?? Number(this.#addTrack.run(cookId, address).lastInsertRowid);
  }

  #lastBlock(track: number): BlockRow | undefined {
    return this.#blocks.select('WHERE track = ? ORDER BY position DESC LIMIT 1', track)[0];
  }

  /** From the block at `position` up to the next multiple of the block size. */
  #rowsFrom(track: number, position: number, max = BLOCK_SIZE): BlockRow[] {
    const end = position - (position % BLOCK_SIZE) + BLOCK_SIZE;
    return this.#blocks.select(
      'WHERE track = ? AND position >= ? AND position < ? ORDER BY position LIMIT ?',
      track,
      position,
      end,
      max,
    );
  }

  #packTail(track: number): void {
    const last = this.#lastBlock(track);
    if (!last || last.position % BLOCK_SIZE === 0) return;
    const position = last.position - (last.position % BLOCK_SIZE);
    const samples = this.#rowsFrom(track, position).flatMap(({ data }) =>
      decoded(() => new DecodedBlock(data).samples()),
    );
    this.#blocks.delete('WHERE track = ? AND position >= ?', track, position);
    this.#put(track, position, samples);
  }

  #put(track: number, position: number, samples: readonly Sample[]): void {
    this.#blocks.put({ ...blockOf(position, samples), track });
  }
}
