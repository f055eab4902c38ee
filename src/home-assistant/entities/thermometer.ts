import { Refusal } from '../../common/errors.ts';
import { type Preset, presetName } from '../../cook/presets.ts';
import { boundsOf, PROBE_STATUSES } from '../../cook/target.ts';
import { ambientIndex, type Heating, isAmbient } from '../../devices/measurement.ts';
import { type DeviceView, type ProbeView, QUANTITIES, type Quantity } from '../../fleet/types.ts';
import type { Operations } from '../../operations/operations.ts';
import { type Phrase, probeName, say } from '../household.ts';
import { button, type Entity, type EntityGroup, hundredths } from './entity.ts';
import { outlookEntities } from './outlook.ts';
import { LIMITS, numberState, parseCelsius, withHigh, withLow } from './target-edits.ts';
import { idFrom } from './topics.ts';

const CELSIUS = { device_class: 'temperature', unit_of_measurement: '°C' };
const TEMPERATURE = { ...CELSIUS, state_class: 'measurement', suggested_display_precision: 1 };
const PERCENT = { unit_of_measurement: '%', state_class: 'measurement', suggested_display_precision: 0 };
const DIAGNOSTIC = { entity_category: 'diagnostic' };

const QUANTITY_SENSORS: Record<Quantity, { key: string; name: Phrase; config: Entity['config'] }> = {
  battery: {
    key: 'battery',
    name: { en: 'Battery', de: 'Batterie' },
    config: { ...PERCENT, ...DIAGNOSTIC, device_class: 'battery' },
  },
  propane: { key: 'propane', name: { en: 'Propane', de: 'Gas' }, config: { ...PERCENT, icon: 'mdi:propane-tank' } },
  humidity: {
    key: 'humidity',
    name: { en: 'Humidity', de: 'Luftfeuchtigkeit' },
    config: { ...PERCENT, device_class: 'humidity' },
  },
  dewPoint: { key: 'dew_point', name: { en: 'Dew point', de: 'Taupunkt' }, config: TEMPERATURE },
  pressure: {
    key: 'pressure',
    name: { en: 'Pressure', de: 'Luftdruck' },
    config: { device_class: 'atmospheric_pressure', unit_of_measurement: 'hPa', state_class: 'measurement' },
  },
};

const HEATING_SENSORS: { field: keyof Heating; key: string; name: Phrase }[] = [
  { field: 'actual1', key: 'element_1', name: { en: 'Element 1', de: 'Heizelement 1' } },
  { field: 'actual2', key: 'element_2', name: { en: 'Element 2', de: 'Heizelement 2' } },
  { field: 'setpoint1', key: 'element_1_setpoint', name: { en: 'Element 1 setpoint', de: 'Heizelement 1 Sollwert' } },
  { field: 'setpoint2', key: 'element_2_setpoint', name: { en: 'Element 2 setpoint', de: 'Heizelement 2 Sollwert' } },
];

export function thermometerGroup(device: DeviceView, operations: Operations): EntityGroup {
  const presets = presetOptions(operations);
  return {
    id: idFrom(device.address),
    name: device.name,
    manufacturer: device.family.vendor,
    model: device.model?.name,
    firmware: device.firmware ?? undefined,
    entities: [
      ...device.probes.flatMap((probe) => probeEntities(device, probe, presets, operations)),
      ...deviceSensors(device, operations),
    ],
  };
}

function deviceSensors(device: DeviceView, { home }: Operations): Entity[] {
  const measurement = (key: string, name: Phrase, value: number | null, config: Entity['config']): Entity => {
    return { key, platform: 'sensor', name: say(name, home), state: hundredths(value), drifts: true, config };
  };
  const quantities = QUANTITIES.filter((quantity) => device.extras.includes(quantity)).map((quantity) => {
    const { key, name, config } = QUANTITY_SENSORS[quantity];
    return measurement(key, name, device[quantity], config);
  });
  const elements = (device.extras.includes('heating') ? HEATING_SENSORS : []).map(({ field, key, name }) =>
    measurement(key, name, device.heating?.[field] ?? null, TEMPERATURE),
  );
  const signal = measurement('signal', { en: 'Signal', de: 'Signal' }, device.live ? device.rssi : null, {
    ...DIAGNOSTIC,
    device_class: 'signal_strength',
    unit_of_measurement: 'dBm',
    state_class: 'measurement',
    enabled_by_default: false,
  });
  const connection: Entity = {
    key: 'connection',
    platform: 'sensor',
    name: say({ en: 'Connection', de: 'Verbindung' }, home),
    state: connectionOf(device),
    config: { ...DIAGNOSTIC, device_class: 'enum', options: CONNECTIONS, icon: 'mdi:bluetooth' },
  };
  return [...quantities, ...elements, signal, connection];
}

const CONNECTIONS = ['connected', 'disconnected', 'released'] as const;

/** Not the steps of connecting: a thermometer that is switched off would fill the recorder with them. */
function connectionOf({ live, releasedUntil }: DeviceView): (typeof CONNECTIONS)[number] {
  if (live) return 'connected';
  return releasedUntil === null ? 'disconnected' : 'released';
}

/** By the name under which the select offers each. */
function presetOptions({ presets, home }: Operations): Map<string, Preset> {
  const options = new Map<string, Preset>();
  for (const preset of presets.all()) {
    let name = presetName(preset, home.language).trim();
    // A select takes "none" for unknown.
    while (options.has(name) || /^(none)?$/i.test(name)) name += '*';
    options.set(name, preset);
  }
  return options;
}

function probeKeyOf(index: number): string {
  if (!isAmbient(index)) return `probe_${index}`;
  return index === ambientIndex() ? 'ambient' : `ambient_${index - ambientIndex(0)}`;
}

function probeEntities(
  device: DeviceView,
  { index, name: ownName, celsius }: ProbeView,
  presetsByName: ReadonlyMap<string, Preset>,
  { cook, presets, home }: Operations,
): Entity[] {
  const probe = { address: device.address, probeIndex: index };
  const { target, status, outlook } = cook.probeState(probe, celsius);
  const bounds = target && boundsOf(target);
  const key = probeKeyOf(index);
  const name = ownName ?? probeName(index, home);
  const named = (suffix: string, words: Phrase) => ({ key: `${key}_${suffix}`, name: `${name} ${say(words, home)}` });

  const cooks = device.family.kind === 'thermometer';
  // The pit is an ambient sensor, or else by custom the last socket.
  const pit = device.probes.find((other) => isAmbient(other.index)) ?? device.probes.at(-1);
  const limit = (value: number | null | undefined, edit: typeof withHigh, config: Entity['config']) => ({
    platform: 'number' as const,
    state: value == null ? null : numberState(value, home.facts.household?.unit ?? target?.unit ?? 'C'),
    config: { ...CELSIUS, ...LIMITS, step: 1, mode: 'box', ...config },
    command: (payload: string) => cook.setTarget(probe, edit(target ?? undefined, parseCelsius(payload), home.unit)),
  });

  return [
    { key, name, platform: 'sensor', state: hundredths(celsius), drifts: true, config: TEMPERATURE },
    {
      ...named('status', { en: 'status', de: 'Status' }),
      platform: 'sensor',
      state: status,
      config: { device_class: 'enum', options: PROBE_STATUSES, icon: 'mdi:grill', enabled_by_default: cooks },
    },
    ...(cooks && !isAmbient(index) ? outlookEntities(outlook, named, home) : []),
    {
      ...named('target', { en: 'target', de: 'Ziel' }),
      ...limit(bounds?.high, withHigh, { icon: 'mdi:thermometer-check', enabled_by_default: cooks }),
    },
    {
      ...named('low_limit', { en: 'low limit', de: 'Untergrenze' }),
      ...limit(bounds?.low, withLow, {
        icon: 'mdi:thermometer-low',
        enabled_by_default: cooks && pit?.index === index,
      }),
    },
    {
      ...named('preset', { en: 'preset', de: 'Vorlage' }),
      platform: 'select',
      state: [...presetsByName].find(([, { id }]) => id === target?.presetId)?.[0] ?? null,
      config: { options: [...presetsByName.keys()], icon: 'mdi:food-steak', enabled_by_default: cooks },
      command(payload) {
        const preset = presetsByName.get(payload) ?? presets.all().find(({ id }) => id === payload);
        if (!preset) throw new Refusal('not_found', 'must be the name or the id of a preset');
        cook.setTarget(probe, presets.target(preset.id));
      },
    },
    {
      ...named('clear_target', { en: 'clear target', de: 'Ziel löschen' }),
      ...button(() => cook.clearTarget(probe)),
      config: { entity_category: 'config', icon: 'mdi:thermometer-off', enabled_by_default: cooks },
    },
  ];
}
