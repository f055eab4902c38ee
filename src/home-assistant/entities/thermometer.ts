import { Refusal } from '../../common/errors.ts';
import { type Heating, isAmbient } from '../../devices/measurement.ts';
import { type DeviceView, type Extra, QUANTITIES, type Quantity } from '../../fleet/types.ts';
import { translatorFor } from '../../locales/catalogue.ts';
import { msg } from '../../locales/message.ts';
import type { Translate } from '../../locales/translator.ts';
import type { Operations } from '../../operations/operations.ts';
import { type Entity, type EntityGroup, forPart, type GroupSpec, hundredths } from './entity.ts';
import { type LiveProbe, type PresetOption, type ProbeSpec, probeEntities, TEMPERATURE } from './probe.ts';
import { idFrom } from './topics.ts';

const PERCENT = { unit_of_measurement: '%', state_class: 'measurement', suggested_display_precision: 0 };
const DIAGNOSTIC = { entity_category: 'diagnostic' };

const QUANTITY_SENSORS = {
  battery: {
    key: 'battery',
    config: { ...PERCENT, ...DIAGNOSTIC, device_class: 'battery' },
  },
  propane: { key: 'propane', config: { ...PERCENT, icon: 'mdi:propane-tank' } },
  humidity: {
    key: 'humidity',
    config: { ...PERCENT, device_class: 'humidity' },
  },
  dewPoint: { key: 'dew_point', config: TEMPERATURE },
  pressure: {
    key: 'pressure',
    config: { device_class: 'atmospheric_pressure', unit_of_measurement: 'hPa', state_class: 'measurement' },
  },
} as const satisfies Record<Quantity, { key: string; config: Config }>;

const HEATING_SENSORS = [
  { field: 'actual1', key: 'element_1' },
  { field: 'actual2', key: 'element_2' },
  { field: 'setpoint1', key: 'element_1_setpoint' },
  { field: 'setpoint2', key: 'element_2_setpoint' },
] as const satisfies { field: keyof Heating; key: string }[];

type SensorKey = (typeof QUANTITY_SENSORS)[Quantity]['key'] | (typeof HEATING_SENSORS)[number]['key'] | 'signal';

const CONNECTIONS = ['connected', 'disconnected', 'released'] as const;

type Config = Entity<DeviceView>['config'];

export interface ThermometerSpec extends GroupSpec {
  readonly device: Omit<EntityGroup<never>, 'entities'>;
  readonly probes: readonly ProbeSpec[];
  readonly extras: readonly Extra[];
  readonly presets: readonly PresetOption[];
}

export interface LiveThermometer {
  readonly device: DeviceView;
  readonly probes: readonly LiveProbe[];
}

export function specOf(device: DeviceView, presets: readonly PresetOption[], common: GroupSpec): ThermometerSpec {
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
    return { probe, celsius, operations, ...operations.outlooks.ofProbe(probe, celsius) };
  });
  return { device, probes };
}

export function thermometerGroup(spec: ThermometerSpec): EntityGroup<LiveThermometer> {
  const { device, probes, extras, presets, household } = spec;
  const ofProbes = probes.flatMap((probe) =>
    probeEntities(probe, presets, household).map((entity) => forPart(probeAt(probe.index), entity)),
  );
  const ofDevice = deviceSensors(extras, translatorFor(household)).map((entity) =>
    forPart((live: LiveThermometer) => live.device, entity),
  );
  return { ...device, entities: [...ofProbes, ...ofDevice] };
}

const probeAt =
  (index: number) =>
  ({ probes }: LiveThermometer): LiveProbe => {
    const found = probes.find(({ probe }) => probe.probeIndex === index);
    if (!found) throw new Refusal('not_found', msg('entity.refusal.noProbe', { index }));
    return found;
  };

function deviceSensors(extras: readonly Extra[], t: Translate): Entity<DeviceView>[] {
  const measurement = (
    key: SensorKey,
    read: (device: DeviceView) => number | null,
    config: Config,
  ): Entity<DeviceView> => {
    const state = (device: DeviceView): number | null => hundredths(read(device));
    return { key, platform: 'sensor', name: t(`entity.device.${key}`), state, throttled: true, config };
  };
  const quantities = QUANTITIES.filter((quantity) => extras.includes(quantity)).map((quantity) => {
    const { key, config } = QUANTITY_SENSORS[quantity];
    return measurement(key, (device) => device[quantity], config);
  });
  const elements = (extras.includes('heating') ? HEATING_SENSORS : []).map(({ field, key }) =>
    measurement(key, ({ heating }) => heating?.[field] ?? null, TEMPERATURE),
  );
  const signal = measurement('signal', ({ live, rssi }) => (live ? rssi : null), {
    ...DIAGNOSTIC,
    device_class: 'signal_strength',
    unit_of_measurement: 'dBm',
    state_class: 'measurement',
    enabled_by_default: false,
  });
  const connection: Entity<DeviceView> = {
    key: 'connection',
    platform: 'sensor',
    name: t('entity.device.connection'),
    state: connectionOf,
    config: { ...DIAGNOSTIC, device_class: 'enum', options: CONNECTIONS, icon: 'mdi:bluetooth' },
  };
  return [...quantities, ...elements, signal, connection];
}

/** Has no "connecting" state: the retries for a thermometer that is switched off would fill the recorder. */
function connectionOf({ live, releasedUntil }: DeviceView): (typeof CONNECTIONS)[number] {
  if (live) return 'connected';
  return releasedUntil === null ? 'disconnected' : 'released';
}
