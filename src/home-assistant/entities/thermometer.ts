import { Refusal } from '../../common/errors.ts';
import { type Heating, isAmbient } from '../../devices/measurement.ts';
import { type DeviceView, type Extra, QUANTITIES, type Quantity } from '../../fleet/types.ts';
import type { Operations } from '../../operations/operations.ts';
import { type Household, type Phrase, say } from '../household.ts';
import { type Entity, type EntityGroup, hundredths, type Outline, within } from './entity.ts';
import { type LiveProbe, type PresetOption, type ProbeOutline, probeEntities, TEMPERATURE } from './probe.ts';
import { idFrom } from './topics.ts';

const PERCENT = { unit_of_measurement: '%', state_class: 'measurement', suggested_display_precision: 0 };
const DIAGNOSTIC = { entity_category: 'diagnostic' };

const QUANTITY_SENSORS: Record<Quantity, { key: string; name: Phrase; config: Config }> = {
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

const CONNECTIONS = ['connected', 'disconnected', 'released'] as const;

type Config = Entity<DeviceView>['config'];

export interface ThermometerOutline extends Outline {
  readonly device: Omit<EntityGroup<never>, 'entities'>;
  readonly probes: readonly ProbeOutline[];
  readonly extras: readonly Extra[];
  readonly presets: readonly PresetOption[];
}

export interface LiveThermometer {
  readonly device: DeviceView;
  readonly probes: readonly LiveProbe[];
}

export function outlineOf(device: DeviceView, presets: readonly PresetOption[], common: Outline): ThermometerOutline {
  const { address, name, family, model, firmware, probes, extras } = device;
  const cooks = family.kind === 'thermometer';
  // The pit is an ambient sensor, or else by custom the last socket.
  const pit = probes.find(({ index }) => isAmbient(index)) ?? probes.at(-1);
  return {
    device: {
      id: idFrom(address),
      name,
      manufacturer: family.vendor,
      model: model?.name,
      firmware: firmware ?? undefined,
    },
    probes: probes.map(({ index, name }) => ({ index, ownName: name, cooks, isLikelyPit: index === pit?.index })),
    extras,
    presets,
    ...common,
  };
}

export function liveThermometer(device: DeviceView, operations: Operations): LiveThermometer {
  const probes = device.probes.map(({ index, celsius }) => {
    const probe = { address: device.address, probeIndex: index };
    return { probe, celsius, operations, ...operations.cook.probeState(probe, celsius) };
  });
  return { device, probes };
}

export function thermometerGroup(outline: ThermometerOutline): EntityGroup<LiveThermometer> {
  const { device, probes, extras, presets, household } = outline;
  const ofProbes = probes.flatMap((probe) =>
    probeEntities(probe, presets, household).map((entity) => within(probeAt(probe.index), entity)),
  );
  const ofDevice = deviceSensors(extras, household).map((entity) =>
    within((live: LiveThermometer) => live.device, entity),
  );
  return { ...device, entities: [...ofProbes, ...ofDevice] };
}

const probeAt =
  (index: number) =>
  ({ probes }: LiveThermometer): LiveProbe => {
    const found = probes.find(({ probe }) => probe.probeIndex === index);
    if (!found) throw new Refusal('not_found', `the thermometer has no probe ${index}`);
    return found;
  };

function deviceSensors(extras: readonly Extra[], household: Household): Entity<DeviceView>[] {
  const measurement = (
    key: string,
    name: Phrase,
    read: (device: DeviceView) => number | null,
    config: Config,
  ): Entity<DeviceView> => {
    const state = (device: DeviceView): number | null => hundredths(read(device));
    return { key, platform: 'sensor', name: say(name, household), state, drifts: true, config };
  };
  const quantities = QUANTITIES.filter((quantity) => extras.includes(quantity)).map((quantity) => {
    const { key, name, config } = QUANTITY_SENSORS[quantity];
    return measurement(key, name, (device) => device[quantity], config);
  });
  const elements = (extras.includes('heating') ? HEATING_SENSORS : []).map(({ field, key, name }) =>
    measurement(key, name, ({ heating }) => heating?.[field] ?? null, TEMPERATURE),
  );
  const signal = measurement('signal', { en: 'Signal', de: 'Signal' }, ({ live, rssi }) => (live ? rssi : null), {
    ...DIAGNOSTIC,
    device_class: 'signal_strength',
    unit_of_measurement: 'dBm',
    state_class: 'measurement',
    enabled_by_default: false,
  });
  const connection: Entity<DeviceView> = {
    key: 'connection',
    platform: 'sensor',
    name: say({ en: 'Connection', de: 'Verbindung' }, household),
    state: connectionOf,
    config: { ...DIAGNOSTIC, device_class: 'enum', options: CONNECTIONS, icon: 'mdi:bluetooth' },
  };
  return [...quantities, ...elements, signal, connection];
}

/** Not the steps of connecting: a thermometer that is switched off would fill the recorder with them. */
function connectionOf({ live, releasedUntil }: DeviceView): (typeof CONNECTIONS)[number] {
  if (live) return 'connected';
  return releasedUntil === null ? 'disconnected' : 'released';
}
