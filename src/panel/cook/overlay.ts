import { Channel } from '../../common/channel.ts';
import { Stored } from '../core/stored.ts';
import { fetchCook, fetchCurves, type Overlay } from './series.ts';

const POINTS = 240;

/** The earlier cook that is laid under another. The choice is stored, since the page may be reloaded during a cook. */
class Overlays {
  readonly changes = new Channel<void>();
  /** The two ids, with a space between. */
  readonly #chosen = new Stored('overlay');
  #loaded: Overlay | null = null;
  #asked: string | null = null;

  under(cookId: string): Overlay | null {
    const [above, below] = this.#chosen.value?.split(' ') ?? [];
    if (above !== cookId || !below) return null;
    // It may have been deleted since.
    if (this.#asked !== below) this.choose(above, below).catch(() => {});
    return this.#loaded?.cook.id === below ? this.#loaded : null;
  }

  async choose(cookId: string, earlierId: string | null): Promise<void> {
    this.#asked = earlierId;
    if (earlierId) {
      const [cook, curves] = await Promise.all([fetchCook(earlierId), fetchCurves(earlierId, POINTS)]);
      this.#loaded = { cook, curves };
    }
    this.#chosen.value = earlierId && `${cookId} ${earlierId}`;
    this.changes.emit();
  }
}

export const overlays = new Overlays();
