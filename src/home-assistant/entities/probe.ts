import { Refusal } from '../../common/errors.ts';
import { presetName } from '../../cook/model/presets.ts';
import type { ProbeRef } from '../../cook/model/probe.ts';
import { limitsOf, PROBE_STATUSES } from '../../cook/model/target.ts';
import { ambientIndex, isAmbient } from '../../devices/measurement.ts';
import { translatorFor } from '../../locales/catalogue.ts';
import { msg } from '../../locales/message.ts';
import { probeName } from '../../locales/probe-name.ts';
import type { Operations } from '../../operations/operations.ts';
import type { ProbeState } from '../../operations/outlooks.ts';
import type { Household } from '../household.ts';
import { button, type Entity, hundredths } from './entity.ts';
import { type Namer, outlookEntities } from './outlook.ts';
import { LIMITS, numberState, parseCelsius, withHigh, withLow } from './target-edits.ts';

const CELSIUS = { device_class: 'temperature', unit_of_measurement: '°C' };
export const TEMPERATURE = { ...CELSIUS, state_class: 'measurement', suggested_display_precision: 1 };

export interface PresetOption {
  /** As the select offers it. */
  readonly name: string;
  readonly id: string;
}

export interface ProbeSpec {
  readonly index: number;
  readonly ownName: string | null;
  /** False for the probe of an air sensor. */
  readonly cooks: boolean;
  readonly isLikelyPit: boolean;
}

export interface LiveProbe extends ProbeState {
  readonly probe: ProbeRef;
  readonly celsius: number | null;
  readonly operations: Operations;
}

export function presetOptions({ presets, home }: Operations): PresetOption[] {
  const taken = new Set<string>();
  // A preset that goes by the clock has no temperature to be a probe's target.
  return presets
    .all()
    .filter(({ value, low }) => (value ?? low) !== null)
    .map((preset) => {
      let name = presetName(preset, home.language).trim();
      // A select takes "none" for unknown.
      while (taken.has(name) || /^(none)?$/i.test(name)) name += '*';
      taken.add(name);
      return { name, id: preset.id };
    });
}

function probeKeyOf(index: number): string {
  if (!isAmbient(index)) return `probe_${index}`;
  return index === ambientIndex() ? 'ambient' : `ambient_${index - ambientIndex(0)}`;
}

function limit(side: 'low' | 'high', config: object): Omit<Entity<LiveProbe>, 'key' | 'name'> {
  const edit = side === 'low' ? withLow : withHigh;
  return {
    platform: 'number',
    config: { ...CELSIUS, ...LIMITS, step: 1, mode: 'box', ...config },
    state({ target, operations: { home } }) {
      const celsius = target && limitsOf(target)?.[side];
      return celsius == null ? null : numberState(celsius, home.facts.household?.unit ?? target?.unit ?? 'C');
    },
    command: ({ probe, target, operations: { targets, home } }, payload) =>
      targets.set(probe, edit(target ?? undefined, parseCelsius(payload), home.unit)),
  };
}

export function probeEntities(
  { index, ownName, cooks, isLikelyPit }: ProbeSpec,
  options: readonly PresetOption[],
  household: Household,
): Entity<LiveProbe>[] {
  const key = probeKeyOf(index);
  const t = translatorFor(household);
  const name = ownName ?? t(probeName(index));
  const named: Namer = (suffix) => ({ key: `${key}_${suffix}`, name: t(`entity.probe.${suffix}`, { probe: name }) });
  return [
    {
      key,
      name,
      platform: 'sensor',
      state: ({ celsius }) => hundredths(celsius),
      throttled: true,
      config: TEMPERATURE,
    },
    {
      ...named('status'),
      platform: 'sensor',
      state: ({ status }) => status,
      config: { device_class: 'enum', options: PROBE_STATUSES, icon: 'mdi:grill', enabled_by_default: cooks },
    },
    ...(cooks && !isAmbient(index) ? outlookEntities(named, household) : []),
    {
      ...named('target'),
      ...limit('high', { icon: 'mdi:thermometer-check', enabled_by_default: cooks }),
    },
    {
      ...named('low_limit'),
      ...limit('low', { icon: 'mdi:thermometer-low', enabled_by_default: cooks && isLikelyPit }),
    },
    {
      ...named('preset'),
      platform: 'select',
      state: ({ target }) => options.find(({ id }) => id === target?.presetId)?.name ?? null,
      config: { options: options.map(({ name }) => name), icon: 'mdi:food-steak', enabled_by_default: cooks },
      command({ probe, operations: { targets, presets } }, payload) {
        const option = options.find(({ name }) => name === payload) ?? options.find(({ id }) => id === payload);
        if (!option) throw new Refusal('not_found', msg('entity.refusal.preset'));
        targets.set(probe, presets.target(option.id));
      },
    },
    {
      ...named('clear_target'),
      ...button(({ probe, operations }: LiveProbe) => operations.targets.clear(probe)),
      config: { entity_category: 'config', icon: 'mdi:thermometer-off', enabled_by_default: cooks },
    },
  ];
}
