import { Refusal } from '../../common/errors.ts';
import { ALERT_TYPES, needsAttention } from '../../cook/alert.ts';
import { MOST_NAME_LENGTH, shortName } from '../../operations/active-cook.ts';
import type { Operations } from '../../operations/operations.ts';
import { say } from '../household.ts';
import { button, type EntityGroup, HUB_ID, type Outline, onOff } from './entity.ts';

export const ALERT_KEY = 'alert';

/** The device that stands for Pitwatch itself. */
export class Hub {
  readonly operations: Operations;
  /** A name typed while no cook runs is for the next one. */
  #nextName: string | null = null;

  constructor(operations: Operations) {
    this.operations = operations;
  }

  get cookName(): string | null {
    const { current } = this.operations.cook;
    return current ? current.name : this.#nextName;
  }

  cookStarted(): void {
    const { cook, history } = this.operations;
    const name = this.#nextName;
    this.#nextName = null;
    if (name !== null && cook.current?.name === null) history.edit(cook.current.id, { name });
  }

  /** ON must not end a running cook to start another. */
  switchCook(payload: string): void {
    const { cook } = this.operations;
    if (payload !== 'ON' && payload !== 'OFF') throw new Refusal('invalid_payload', 'must be ON or OFF');
    if (payload === 'ON' && !cook.current) cook.start({ name: this.#nextName });
    if (payload === 'OFF' && cook.current) cook.end();
  }

  nameCook(payload: string): void {
    const { cook, history } = this.operations;
    const name = shortName(payload.trim()) || null;
    if (cook.current) history.edit(cook.current.id, { name });
    else this.#nextName = name;
  }
}

export function hubGroup({ household }: Outline): EntityGroup<Hub> {
  const name = (en: string, de: string): string => say({ en, de }, household);
  const isCooking = ({ operations }: Hub): string => onOff(operations.cook.current !== null);
  return {
    id: HUB_ID,
    name: 'Pitwatch',
    entities: [
      {
        key: 'cook',
        platform: 'switch',
        name: name('Cook', 'Garvorgang'),
        state: isCooking,
        config: { icon: 'mdi:grill' },
        command: (hub, payload) => hub.switchCook(payload),
      },
      {
        key: 'cook_name',
        platform: 'text',
        name: name('Cook name', 'Name des Garvorgangs'),
        state: ({ cookName }) => cookName ?? '',
        config: { max: MOST_NAME_LENGTH, icon: 'mdi:label-outline' },
        command: (hub, payload) => hub.nameCook(payload),
      },
      {
        key: 'cook_started',
        platform: 'sensor',
        name: name('Cook started', 'Beginn'),
        state: ({ operations: { cook } }) => cook.current && new Date(cook.current.startedAt).toISOString(),
        config: { device_class: 'timestamp' },
        // So that Home Assistant can tell, even after its own restart, that a silent Pitwatch left a cook behind.
        outlivesUs: true,
      },
      {
        key: 'watching',
        platform: 'binary_sensor',
        name: name('Watching', 'Überwachung'),
        state: isCooking,
        config: { device_class: 'running', entity_category: 'diagnostic' },
      },
      {
        key: 'needs_attention',
        platform: 'binary_sensor',
        name: name('Needs attention', 'Braucht Aufmerksamkeit'),
        state: ({ operations }) => onOff(operations.alerts.open().some(needsAttention)),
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
        ...button(({ operations }: Hub) => operations.alerts.acknowledge()),
        config: { icon: 'mdi:bell-check' },
      },
      {
        key: 'snooze',
        name: name('Snooze', 'Schlummern'),
        ...button(({ operations }: Hub) => operations.alerts.snooze()),
        config: { icon: 'mdi:bell-sleep' },
      },
      {
        key: 'test_alarm',
        name: name('Test alarm', 'Probealarm'),
        ...button(({ operations }: Hub) => operations.home.sendTestAlarm()),
        config: { entity_category: 'diagnostic', icon: 'mdi:cellphone-sound' },
      },
    ],
  };
}
