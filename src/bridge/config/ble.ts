import { SECOND } from '../../common/clock.ts';
import type { BindKeys } from '../../devices/family.ts';
import { type Message, msg } from '../../locales/message.ts';
import { fullUuid } from '../../radio/uuid.ts';
import { TYPE_NAMES } from '../gatt/field-types.ts';
import type { Entry } from './entry.ts';
import { addressPattern, Filter, firstMatch, uuidPattern } from './patterns.ts';
import { likelyMeant } from './spelling.ts';
import { topicPart } from './topic-part.ts';

/** What is `undefined` comes from the built-in table. */
export interface Definition {
  readonly name: string | undefined;
  readonly types: readonly string[] | undefined;
  readonly hex: boolean | undefined;
  readonly pollMs: number | undefined;
}

export interface BleConfig {
  /** Which are connected to. It has no say over broadcasters. */
  readonly devices: Filter;
  readonly onDemand: Filter;
  readonly idleMs: number;
  readonly maxLinks: number;
  readonly services: Filter;
  readonly characteristics: Filter;
  readonly serviceNames: ReadonlyMap<string, string | undefined>;
  readonly definitions: ReadonlyMap<string, Definition>;
  readonly passkeyOf: (address: string) => number | undefined;
  readonly bindKeys: BindKeys;
  readonly broadcasters: Filter;
  readonly broadcastGapMs: number;
  readonly broadcastsPerSecond: number;
  /** `null`: raw advertisements are not published. */
  readonly rawGapMs: number | null;
}

const DAY_SECONDS = 86_400;
const TYPE_ALIASES: [RegExp, string][] = [
  [/^int(8|16|24|32)(_t)?$/, 'sint$1'],
  [/^(utf-?8|string|str|text)$/, 'utf8s'],
  [/^bool$/, 'boolean'],
  [/^byte$/, 'uint8'],
  [/^double$/, 'float64'],
];

type PatternReader = (text: string, entry: Entry) => string | null;

function milliseconds(entry: Entry, minSeconds: number): number | undefined {
  const seconds = entry.number(minSeconds, DAY_SECONDS, { whole: false });
  return seconds === undefined ? undefined : seconds * SECOND;
}

const address: PatternReader = (text, entry) => {
  const pattern = addressPattern(text);
  if (!pattern) entry.warn(msg('bridge.config.problem.notAddress'), msg('bridge.config.fix.address'));
  return pattern;
};

/** A short UUID is not expanded: it matched nothing in esp32-ble2mqtt, and a match now would move or hide topics. */
const uuid: PatternReader = (text, entry) => {
  const pattern = uuidPattern(text);
  const short = /^(?:0x)?([0-9a-f]{4}|[0-9a-f]{8})$/i.exec(text.trim())?.[1];
  const fix = short
    ? msg('bridge.config.fix.fullUuid', { uuid: fullUuid(short) })
    : msg('bridge.config.fix.uuidDigits');
  if (!pattern) entry.warn(msg('bridge.config.problem.notUuid'), fix);
  return pattern;
};

const patternsOf = (list: Entry, read: PatternReader): string[] =>
  list.items().flatMap((item) => {
    const text = item.text();
    return (text === undefined ? null : read(text, item)) ?? [];
  });

function filterOf(section: Entry, read: PatternReader): Filter {
  const [whitelist, blacklist] = [section.at('whitelist'), section.at('blacklist')];
  if (!whitelist.exists) return new Filter(null, patternsOf(blacklist, read));
  if (blacklist.items().length > 0)
    blacklist.warn(msg('bridge.config.problem.besideWhitelist'), msg('bridge.config.fix.oneList'));
  return new Filter(patternsOf(whitelist, read));
}

function definitionsOf<T>(section: Entry, read: (definition: Entry) => T): Map<string, T> {
  const definitions = new Map<string, T>();
  for (const member of section.at('definitions').members()) {
    const key = uuid(member.key, member);
    const definition = read(member);
    if (!key) continue;
    if (key.includes('?'))
      member.warn(msg('bridge.config.problem.matchesNothing'), msg('bridge.config.fix.noWildcard'));
    else if (definitions.has(key)) member.warn(msg('bridge.config.problem.duplicate'), msg('bridge.config.fix.join'));
    else definitions.set(key, definition);
  }
  return definitions;
}

function typeOf(item: Entry): string {
  const name = item.text() ?? '';
  if (TYPE_NAMES.includes(name)) return name;
  const lower = name.toLowerCase();
  const alias = TYPE_ALIASES.find(([pattern]) => pattern.test(lower));
  // `float` is IEEE 11073's, so it is no fix for `float32`.
  const meant = alias
    ? lower.replace(...alias)
    : /\d/.test(name)
      ? likelyNumbered(lower)
      : likelyMeant(name, TYPE_NAMES);
  const fix = meant
    ? msg('bridge.config.fix.write', { word: meant })
    : msg('bridge.config.fix.types', { types: TYPE_NAMES.join(', ') });
  item.warn(msg('bridge.config.problem.unknownType', { type: name.slice(0, 30) }), fix);
  return name;
}

/** Suggests only types of the same width: `uint17` is no typo for `uint16`. */
function likelyNumbered(name: string): string | undefined {
  const digits = (text: string): string => text.replace(/\D/g, '');
  return likelyMeant(
    name,
    TYPE_NAMES.filter((known) => digits(known) === digits(name)),
  );
}

function readDefinition(definition: Entry): Definition {
  const list = definition.at('types');
  const types = list.items().map(typeOf);
  return {
    name: topicPart(definition.at('name')) || undefined,
    types: list.isList ? types : undefined,
    hex: definition.at('hex').flag(),
    pollMs: milliseconds(definition.at('poll_interval'), 0.1),
  };
}

function secretsOf<T>(section: Entry, read: (written: string) => T | null, fix: Message): [string, T][] {
  return section.members({ secret: true }).flatMap((member): [string, T][] => {
    const pattern = address(member.key, member);
    const secret = read(String(member.scalar).trim());
    if (secret === null) member.warn(msg('bridge.config.problem.ignored'), fix);
    return pattern && secret !== null ? [[pattern, secret]] : [];
  });
}

const passkey = (written: string): number | null => (/^\d{1,6}$/.test(written) ? Number(written) : null);
const bindKey = (written: string): Buffer | null =>
  /^[0-9a-f]{32}$/i.test(written) ? Buffer.from(written, 'hex') : null;

export function readBle(ble: Entry): BleConfig {
  const devices = filterOf(ble, address);
  const [services, characteristics] = [ble.at('services'), ble.at('characteristics')];
  const broadcasters = ble.at('broadcasters');
  const rawGapMs = milliseconds(ble.at('advertisement').at('publishinterval'), -1) ?? -1;
  return {
    devices,
    onDemand: new Filter(patternsOf(ble.at('on_demand'), address)),
    idleMs: milliseconds(ble.at('idle_timeout'), 1) ?? 10 * SECOND,
    maxLinks: ble.at('max_connections').number(1, 32) ?? 9,
    services: filterOf(services, uuid),
    characteristics: filterOf(characteristics, uuid),
    serviceNames: definitionsOf(services, (definition) => topicPart(definition.at('name')) || undefined),
    definitions: definitionsOf(characteristics, readDefinition),
    passkeyOf: firstMatch(secretsOf(ble.at('passkeys'), passkey, msg('bridge.config.fix.passkey'))),
    bindKeys: firstMatch(secretsOf(ble.at('mikeys'), bindKey, msg('bridge.config.fix.bindKey'))),
    broadcasters: filterOf(broadcasters, address),
    broadcastGapMs: milliseconds(broadcasters.at('interval'), 0) ?? 0,
    broadcastsPerSecond: broadcasters.at('max_per_second').number(1, 10_000) ?? 50,
    rawGapMs: rawGapMs < 0 ? null : rawGapMs,
  };
}
