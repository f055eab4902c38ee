import type { Variant } from '@jellybrick/dbus-next';

/**
 * Picks the latest packet's entries from a device's manufacturer or service data. BlueZ signals the whole dictionary,
 * and empties it between packets only while some client scans with `DuplicateData`; at other times old keys pile up.
 */
export class Payloads {
  #known = new Map<string, string>();
  #latest: string[] = [];
  #seenEmptied = false;

  update(dictionary: Record<string, Variant<Buffer>>): [key: string, value: Buffer][] {
    const now = new Map(Object.entries(dictionary).map(([key, { value }]) => [key, value.toString('hex')]));
    const changed = [...now.keys()].filter((key) => now.get(key) !== this.#known.get(key));
    const emptied = [...this.#known.keys()].some((key) => !now.has(key));
    this.#seenEmptied ||= emptied;
    if (emptied || (changed.length === 0 && this.#seenEmptied)) this.#latest = [...now.keys()];
    else if (changed.length > 0) this.#latest = changed;
    this.#known = now;
    return this.#latest.map((key) => [key, Buffer.from(now.get(key) ?? '', 'hex')]);
  }
}
