import { Refusal } from '../../common/errors.ts';
import { ALERT_TYPES, needsAttention } from '../../cook/alert.ts';
import { MOST_NAME_LENGTH, shortName } from '../../operations/active-cook.ts';
import type { Operations } from '../../operations/operations.ts';
import { say } from '../household.ts';
import { button, type EntityGroup, HUB_ID, onOff } from './entity.ts';

export const ALERT_KEY = 'alert';

/** The device that stands for Pitwatch itself. */
export class Hub {
  readonly #operations: Operations;
  /** A name typed while no cook runs is for the next one. */
  #nextName: string | null = null;

  constructor(operations: Operations) {
    this.#operations = operations;
  }

  cookStarted(): void {
    const { cook, history } = this.#operations;
    const name = this.#nextName;
    this.#nextName = null;
    if (name !== null && cook.current?.name === null) history.edit(cook.current.id, { name });
  }

  group(): EntityGroup {
    const { cook, alerts, home } = this.#operations;
    const { current } = cook;
    const name = (en: string, de: string): string => say({ en, de }, home);
    return {
      id: HUB_ID,
      name: 'Pitwatch',
      entities: [
        {
          key: 'cook',
          platform: 'switch',
          name: name('Cook', 'Garvorgang'),
          state: onOff(current !== null),
          config: { icon: 'mdi:grill' },
          command: (payload) => this.#switch(payload),
        },
        {
          key: 'cook_name',
          platform: 'text',
          name: name('Cook name', 'Name des Garvorgangs'),
          state: (current ? current.name : this.#nextName) ?? '',
          config: { max: MOST_NAME_LENGTH, icon: 'mdi:label-outline' },
          command: (payload) => this.#rename(shortName(payload.trim()) || null),
        },
        {
          key: 'cook_started',
          platform: 'sensor',
          name: name('Cook started', 'Beginn'),
          state: current && new Date(current.startedAt).toISOString(),
          config: { device_class: 'timestamp' },
          // So that Home Assistant can tell, even after its own restart, that a silent Pitwatch left a cook behind.
          outlivesUs: true,
        },
        {
          key: 'watching',
          platform: 'binary_sensor',
          name: name('Watching', 'Überwachung'),
          state: onOff(current !== null),
          config: { device_class: 'running', entity_category: 'diagnostic' },
        },
        {
          key: 'needs_attention',
          platform: 'binary_sensor',
          name: name('Needs attention', 'Braucht Aufmerksamkeit'),
          state: onOff(alerts.open().some(needsAttention)),
          config: { device_class: 'problem' },
        },
        {
          key: ALERT_KEY,
          platform: 'event',
          name: name('Alert', 'Alarm'),
          config: { event_types: ALERT_TYPES, icon: 'mdi:bell-ring' },
        },
        {
          key: 'acknowledge',
          name: name('Acknowledge', 'Bestätigen'),
          ...button(() => alerts.acknowledge()),
          config: { icon: 'mdi:bell-check' },
        },
        {
          key: 'snooze',
          name: name('Snooze', 'Schlummern'),
          ...button(() => alerts.snooze()),
          config: { icon: 'mdi:bell-sleep' },
        },
        {
          key: 'test_alarm',
          name: name('Test alarm', 'Probealarm'),
          ...button(() => home.sendTestAlarm()),
          config: { entity_category: 'diagnostic', icon: 'mdi:cellphone-sound' },
        },
      ],
    };
  }

  /** ON must not end a running cook to start another. */
  #switch(payload: string): void {
    const { cook } = this.#operations;
    if (payload !== 'ON' && payload !== 'OFF') throw new Refusal('invalid_payload', 'must be ON or OFF');
    if (payload === 'ON' && !cook.current) cook.start({ name: this.#nextName });
    if (payload === 'OFF' && cook.current) cook.end();
  }

  #rename(name: string | null): void {
    const { cook, history } = this.#operations;
    if (cook.current) history.edit(cook.current.id, { name });
    else this.#nextName = name;
  }
}
