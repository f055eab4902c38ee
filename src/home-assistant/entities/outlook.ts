import { MINUTE } from '../../common/clock.ts';
import { fromCelsius } from '../../common/temperature.ts';
import { PHASES } from '../../cook/forecast/outlook.ts';
import type { ProbeState } from '../../operations/outlooks.ts';
import type { Household } from '../household.ts';
import type { Entity } from './entity.ts';

type Suffix = 'status' | 'finish' | 'rate' | 'phase' | 'target' | 'low_limit' | 'preset' | 'clear_target';

/** Gives the key and the name of one of a probe's entities. */
export type Namer = (suffix: Suffix) => { key: string; name: string };

/** Whole minutes and whole degrees, since every change of a state is a row in the recorder. */
export function outlookEntities(named: Namer, { unit }: Household): Entity<ProbeState>[] {
  return [
    {
      ...named('finish'),
      platform: 'sensor',
      config: { device_class: 'timestamp', icon: 'mdi:clock-check' },
      state({ outlook }) {
        const finish = outlook?.finish;
        return finish && !finish.rough ? new Date(Math.round(finish.at / MINUTE) * MINUTE).toISOString() : null;
      },
      throttled: true,
    },
    {
      ...named('rate'),
      platform: 'sensor',
      // Home Assistant converts no rate of temperature, so this one is sent in the household's unit.
      config: {
        unit_of_measurement: `°${unit}/h`,
        icon: 'mdi:trending-up',
        suggested_display_precision: 0,
        enabled_by_default: false,
      },
      state({ outlook }) {
        const rate = outlook?.ratePerHour ?? null;
        return rate === null ? null : Math.round(fromCelsius(rate, unit) - fromCelsius(0, unit));
      },
      throttled: true,
    },
    {
      ...named('phase'),
      platform: 'sensor',
      config: { device_class: 'enum', options: PHASES, icon: 'mdi:chart-timeline-variant', enabled_by_default: false },
      state: ({ outlook }) => outlook?.phase ?? null,
    },
  ];
}
