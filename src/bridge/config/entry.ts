import type { Node } from 'jsonc-parser';
import { type Message, msg } from '../../locales/message.ts';
import { brokenFile, lineAt, parseObject } from './syntax.ts';

/** The wrong file can hold thousands of mistakes, and finding the line of each would hold up a cook. */
const MAX_WARNINGS = 50;

interface File {
  readonly text: string;
  /** Keyed so that each is reported once. Its line is looked up only if it is shown. */
  readonly warnings: Map<string, () => Message>;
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
  /** Shown in place of a `path` that may hold a secret. */
  #label: Message | null = null;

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
  get warnings(): readonly Message[] {
    const all = [...this.#file.warnings.values()];
    const shown = all.slice(0, MAX_WARNINGS).map((words) => words());
    const count = all.length - shown.length;
    return count > 0 ? [...shown, msg('bridge.config.moreWarnings', { count })] : shown;
  }

  /** Of the whole file. */
  get places(): readonly Entry[] {
    return this.#file.places;
  }

  /** Fills the `{path}` of `problem`, as `fail` does. */
  warn(problem: Message, fix: Message): void {
    const key = `${this.#node?.offset} ${this.path} ${problem.key}`;
    this.#file.warnings.set(key, () => msg('bridge.config.withFix', { problem: this.#located(problem), fix }));
  }

  fail(problem: Message, fix: Message): never {
    throw brokenFile(this.#located(problem), fix);
  }

  at(key: string): Entry {
    const asked = this.#asked.get(key);
    if (asked) return asked;
    const [first, second] = this.members().filter((member) => member.key === key);
    second?.warn(msg('bridge.config.problem.duplicate'), msg('bridge.config.fix.join'));
    const entry = first ?? this.#member(key, undefined);
    this.#asked.set(key, entry);
    this.#file.places.push(entry);
    return entry;
  }

  /** In the file's order. With `secret` the keys go by number, since a typo can put the secret in one. */
  members({ secret = false } = {}): Entry[] {
    return (this.#of('object', msg('bridge.config.fix.object'))?.children ?? []).flatMap(
      ({ children: [key, value] = [] }, at) =>
        /^(\/\/|#|_comment|\$schema)/.test(key?.value) ? [] : this.#member(key?.value, value, secret ? at + 1 : null),
    );
  }

  /** The members that nobody has asked for. */
  unknownKeys(): Entry[] {
    return this.members().filter(({ key }) => !this.#asked.has(key));
  }

  items(): Entry[] {
    const nodes = this.#of('array', msg('bridge.config.fix.list'))?.children ?? [];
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
    return this.#of('string', msg('bridge.config.fix.text'))?.value;
  }

  flag(): boolean | undefined {
    return this.#of('boolean', msg('bridge.config.fix.flag'))?.value;
  }

  number(min: number, max: number, { whole = true } = {}): number | undefined {
    const kind = whole ? 'wholeNumber' : 'number';
    const value: number | undefined = this.#of('number', msg(`bridge.config.fix.${kind}Unquoted`, { min, max }))?.value;
    if (value === undefined || (value >= min && value <= max && (!whole || Number.isInteger(value)))) return value;
    this.warn(msg('bridge.config.problem.ignored'), msg(`bridge.config.fix.${kind}`, { min, max }));
    return undefined;
  }

  #of(type: Node['type'], fix: Message): Node | undefined {
    if (this.#node?.type === type) return this.#node;
    if (this.#node && this.#node.type !== 'null') this.warn(msg('bridge.config.problem.ignored'), fix);
    return undefined;
  }

  #member(key: string, node: Node | undefined, number: number | null = null): Entry {
    const shown = key.replace(/[0-9a-f]{24,}|^\d{4,6}$/gi, '…').slice(0, 60);
    const member = new Entry(this.#file, node, this, key, this.path ? `${this.path}.${shown}` : shown);
    if (number) member.#label = msg('bridge.config.numberedEntry', { path: this.path, number });
    return member;
  }

  #located({ key, values }: Message): Message {
    const problem = msg(key, { ...values, path: this.#label ?? this.path });
    if (!this.#node) return problem;
    return msg('bridge.config.atLine', { line: lineAt(this.#file.text, this.#node.offset), problem });
  }
}
