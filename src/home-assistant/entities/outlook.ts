import { MINUTE } from '../../common/clock.ts';
import { fromCelsius } from '../../common/temperature.ts';
import { type Outlook, PHASES } from '../../cook/insight/outlook.ts';
import type { Household, Phrase } from '../household.ts';
import type { Entity } from './entity.ts';

type Namer = (suffix: string, words: Phrase) => Pick<Entity, 'key' | 'name'>;

/** Whole minutes and whole degrees, since every change of a state is a row in the recorder. */
export function outlookEntities(outlook: Outlook | null, named: Namer, { unit }: Household): Entity[] {
  const [finish, rate] = [outlook?.finish, outlook?.ratePerHour ?? null];
  const sensor = (config: Entity['config']): Pick<Entity, 'platform' | 'config'> => ({ platform: 'sensor', config });
  return [
    {
      ...named('finish', { en: 'finish time', de: 'Fertig um' }),
      ...sensor({ device_class: 'timestamp', icon: 'mdi:clock-check' }),
      state: finish && !finish.rough ? new Date(Math.round(finish.at / MINUTE) * MINUTE).toISOString() : null,
      drifts: true,
    },
    {
      ...named('rate', { en: 'rate of rise', de: 'Anstieg' }),
      // Home Assistant converts no rate of temperature, so this one is sent in the household's unit.
      ...sensor({
        unit_of_measurement: `°${unit}/h`,
        icon: 'mdi:trending-up',
        suggested_display_precision: 0,
        enabled_by_default: false,
      }),
      state: rate === null ? null : Math.round(fromCelsius(rate, unit) - fromCelsius(0, unit)),
      drifts: true,
    },
    {
      ...named('phase', { en: 'phase', de: 'Phase' }),
      ...sensor({
        device_class: 'enum',
        options: PHASES,
        icon: 'mdi:chart-timeline-variant',
        enabled_by_default: false,
      }),
      state: outlook?.phase ?? null,
    },
  ];
}
