import type { Node } from 'jsonc-parser';
import { brokenFile, lineAt, parseObject } from './syntax.ts';

/** The wrong file can hold thousands of mistakes, and finding the line of each would hold up a cook. */
const MOST_WARNINGS = 50;

interface File {
  readonly text: string;
  /** Each is told once. Its line is looked up only if it is shown. */
  readonly warnings: Map<string, () => string>;
  /** Every key that was asked for, whether or not the file has it. */
  readonly places: Entry[];
}

/** One place in the file, which may be empty. As in esp32-ble2mqtt, a value of the wrong kind counts as absent. */
export class Entry {
  readonly key: string;
  /** As `mqtt.server.port`. */
  readonly path: string;
  readonly parent: Entry | null;
  readonly #node: Node | undefined;
  readonly #file: File;
  readonly #asked = new Map<string, Entry>();

  static parse(text: string): Entry {
    return new Entry({ text, warnings: new Map(), places: [] }, parseObject(text), null, '', '');
  }

  private constructor(file: File, node: Node | undefined, parent: Entry | null, key: string, path: string) {
    this.#file = file;
    this.#node = node;
    this.parent = parent;
    this.key = key;
    this.path = path;
  }

  get exists(): boolean {
    return this.#node !== undefined;
  }

  /** Of the whole file. */
  get warnings(): readonly string[] {
    const all = [...this.#file.warnings.values()];
    const shown = all.slice(0, MOST_WARNINGS).map((words) => words());
    return all.length > shown.length ? [...shown, `There are ${all.length - shown.length} more warnings.`] : shown;
  }

  /** Of the whole file. */
  get places(): readonly Entry[] {
    return this.#file.places;
  }

  warn(problem: string, fix: string): void {
    const key = `${this.#node?.offset} ${this.path} ${problem}`;
    this.#file.warnings.set(key, () => `${this.#where()} ${problem}. ${fix}`);
  }

  fail(problem: string, fix: string): never {
    throw brokenFile(`${this.#where()} ${problem}`, fix);
  }

  at(key: string): Entry {
    const asked = this.#asked.get(key);
    if (asked) return asked;
    const [first, second] = this.members().filter((member) => member.key === key);
    second?.warn('is given twice', 'Only the first counts: join the two.');
    const entry = first ?? this.#member(key, undefined);
    this.#asked.set(key, entry);
    this.#file.places.push(entry);
    return entry;
  }

  /** In the file's order. With `secret` the keys go by number, since a slip can put the secret in one. */
  members({ secret = false } = {}): Entry[] {
    return (this.#of('object', 'an object in { }')?.children ?? []).flatMap(({ children: [key, value] = [] }, at) =>
      /^(\/\/|#|_comment|\$schema)/.test(key?.value) ? [] : this.#member(key?.value, value, secret ? at + 1 : null),
    );
  }

  /** The members that nobody has asked for. */
  strays(): Entry[] {
    return this.members().filter(({ key }) => !this.#asked.has(key));
  }

  items(): Entry[] {
    const nodes = this.#of('array', 'a list in [ ]')?.children ?? [];
    return nodes.map((node, at) => new Entry(this.#file, node, this, '', `${this.path}[${at}]`));
  }

  /** For a place that takes more than one kind. */
  get scalar(): unknown {
    return this.#node?.value;
  }

  get isList(): boolean {
    return this.#node?.type === 'array';
  }

  text(): string | undefined {
    return this.#of('string', 'text in double quotes')?.value;
  }

  flag(): boolean | undefined {
    return this.#of('boolean', 'true or false, without quotes')?.value;
  }

  number(low: number, high: number, { whole = true } = {}): number | undefined {
    const expected = `a ${whole ? 'whole ' : ''}number from ${low} to ${high}`;
    const value: number | undefined = this.#of('number', `${expected}, without quotes`)?.value;
    if (value === undefined || (value >= low && value <= high && (!whole || Number.isInteger(value)))) return value;
    this.warn('is ignored', `It must be ${expected}.`);
    return undefined;
  }

  #of(type: Node['type'], expected: string): Node | undefined {
    if (this.#node?.type === type) return this.#node;
    if (this.#node && this.#node.type !== 'null') this.warn('is ignored', `It must be ${expected}.`);
    return undefined;
  }

  #member(key: string, node: Node | undefined, number: number | null = null): Entry {
    const shown = number ? `(entry ${number})` : key.replace(/[0-9a-f]{24,}|^\d{4,6}$/gi, '…').slice(0, 60);
    return new Entry(this.#file, node, this, key, this.path ? `${this.path}.${shown}` : shown);
  }

  #where(): string {
    return this.#node ? `Line ${lineAt(this.#file.text, this.#node.offset)}: ${this.path}` : this.path;
  }
}
