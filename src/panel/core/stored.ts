/** What this browser remembers. Storage can be switched off, and a choice then lasts as long as the page. */
export class Stored {
  readonly #key: string;
  #value: string | null = null;

  constructor(name: string) {
    // Behind ingress the storage is shared with Home Assistant.
    this.#key = `pitwatch.${name}`;
    try {
      this.#value = localStorage.getItem(this.#key);
    } catch {}
  }

  get value(): string | null {
    return this.#value;
  }

  set value(value: string | null) {
    this.#value = value;
    try {
      if (value === null) localStorage.removeItem(this.#key);
      else localStorage.setItem(this.#key, value);
    } catch {}
  }
}
