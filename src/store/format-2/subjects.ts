import { type Alert, type Cook, limitsOf, type Probe, probeKey, type Target, type TargetMemory } from './format-1.ts';

/** A probe that becomes a food or a pit. */
export interface Subject {
  readonly id: string;
  readonly kind: 'food' | 'pit';
  readonly probe: Probe;
  /** `null` for a pit that was only guessed. */
  readonly target: Target | null;
  /** Oldest first. */
  readonly alerts: readonly Alert[];
  readonly memory: TargetMemory;
}

const PIT_NAME =
  /^(pit|grill|grate|smoker|oven|dome|ambient|air|bath|kamado|garraum|ofen|rost|deckel|wasserbad|barbecue|bbq|rooster|fumoir|four|grille)( (temp\w*|probe|\d+))?$/i;
const OWN_PRESET = /^[0-9a-f]{32}$/;
const BOILING = 100;
const MAX_FOOD_RANGE = 12;

export const newId = (): string => crypto.randomUUID().replaceAll('-', '');

const isAmbient = ({ probeIndex }: Probe): boolean => probeIndex > 100;

export const openAlert = ({ alerts }: Pick<Subject, 'alerts'>, type: string): Alert | undefined =>
  alerts.findLast((alert) => alert.type === type && alert.resolvedAt === null);

function isForPit(target: Target, probeName: string | undefined): boolean {
  const { presetId, mode, label } = target;
  if (isAmbient(target) || presetId?.startsWith('pit_')) return true;
  if (presetId !== null && (mode === 'fixed' || !OWN_PRESET.test(presetId))) return false;
  if (PIT_NAME.test((label ?? probeName)?.trim() ?? '')) return true;
  const limits = limitsOf(target);
  return limits !== null && limits.low !== null && (limits.high > BOILING || limits.high - limits.low > MAX_FOOD_RANGE);
}

/** For a probe whose memory was lost to damage. */
function memoryFrom(alerts: readonly Alert[]): TargetMemory {
  const isOpen = (type: string): boolean => openAlert({ alerts }, type) !== undefined;
  const reached = isOpen('target_reached');
  const low = isOpen('pit_low') ? 'tripped' : reached ? 'loose' : 'warming';
  const high = isOpen('target_exceeded') ? 'tripped' : 'firm';
  return { seen: reached, reached, high, low, peak: 0, remindedAt: null };
}

export function subjectsOf(cook: Cook): Subject[] {
  const subject = (kind: Subject['kind'], { address, probeIndex }: Probe, target: Target | null): Subject => {
    const probe = { address, probeIndex };
    const alerts = cook.alerts.filter((alert) => probeKey(alert) === probeKey(probe));
    return { id: newId(), kind, probe, target, alerts, memory: cook.memories[probeKey(probe)] ?? memoryFrom(alerts) };
  };
  const subjects = cook.targets.map((target) => {
    const isPit = isForPit(target, cook.probeNames[target.address]?.[target.probeIndex]);
    return subject(isPit ? 'pit' : 'food', target, target);
  });
  // Format 1 warned of the fire on a probe without a target too. Such an alert needs a pit to go on.
  for (const { type, address, probeIndex, resolvedAt } of cook.alerts) {
    if (type !== 'fire_dying' || resolvedAt !== null || probeIndex === null) continue;
    const isKnown = subjects.some(({ probe }) => probeKey(probe) === probeKey({ address, probeIndex }));
    if (!isKnown) subjects.push(subject('pit', { address, probeIndex }, null));
  }
  return subjects;
}

/** The user's own pit before a guessed one, and a near one first. */
export function pitOf({ probe: food }: Subject, subjects: readonly Subject[]): Subject | undefined {
  const rank = ({ probe, target }: Subject): number => {
    const isNear = probe.address === food.address;
    const closeness = isNear && probe.probeIndex === 100 + food.probeIndex ? 3 : +isNear + +!isAmbient(probe);
    return (target ? 4 : 0) + closeness;
  };
  return subjects.filter(({ kind }) => kind === 'pit').sort((a, b) => rank(b) - rank(a))[0];
}

/** The columns that a food and a pit share. */
export function settingsOf({ id, target }: Subject): Record<string, unknown> {
  const { address: _address, probeIndex: _probeIndex, ...asTarget } = target ?? {};
  return {
    id,
    name: target?.label ?? null,
    preset_id: target?.presetId ?? null,
    unit: target?.unit ?? 'C',
    pre_alert_offset: target?.preAlertOffset ?? 5,
    reminder_interval_secs: target?.reminderIntervalSecs ?? 0,
    as_target: target && asTarget,
  };
}

/**
 * Reminders are now counted in intervals from when the limit was exceeded. This start keeps the next one on time, and
 * makes one that is open the first.
 */
export function exceededAt(subject: Subject, { lastReadAt }: Cook): number | null {
  if (subject.memory.high !== 'tripped') return null;
  const intervalMs = (subject.target?.reminderIntervalSecs ?? 0) * 1000;
  return (subject.memory.remindedAt ?? lastReadAt) - (openAlert(subject, 'target_reminder') ? intervalMs : 0);
}

/** What becomes of one subject. */
export interface Converted {
  readonly row: Record<string, unknown>;
  readonly memory: Record<string, unknown>;
  /** The columns that change in an open alert. `null` for one that no rule would ever end. */
  carry(alert: Alert): { readonly details: object; readonly [column: string]: unknown } | null;
}
