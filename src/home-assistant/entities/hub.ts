import { Refusal } from '../../common/errors.ts';
import { needsAttention } from '../../cook/alerts/alert.ts';
import { ALERT_TYPES } from '../../cook/alerts/types.ts';
import { translatorFor } from '../../locales/catalogue.ts';
import { msg } from '../../locales/message.ts';
import { MAX_NAME_LENGTH, shortName } from '../../operations/active-cook.ts';
import type { Operations } from '../../operations/operations.ts';
import { button, type EntityGroup, type GroupSpec, HUB_ID, onOff } from './entity.ts';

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
    if (payload !== 'ON' && payload !== 'OFF') throw new Refusal('invalid_payload', msg('entity.refusal.onOff'));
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

export function hubGroup({ household }: GroupSpec): EntityGroup<Hub> {
  const t = translatorFor(household);
  const isCooking = ({ operations }: Hub): string => onOff(operations.cook.current !== null);
  return {
    id: HUB_ID,
    name: 'Pitwatch',
    entities: [
      {
        key: 'cook',
        platform: 'switch',
        name: t('entity.hub.cook'),
        state: isCooking,
        config: { icon: 'mdi:grill' },
        command: (hub, payload) => hub.switchCook(payload),
      },
      {
        key: 'cook_name',
        platform: 'text',
        name: t('entity.hub.cook_name'),
        state: ({ cookName }) => cookName ?? '',
        config: { max: MAX_NAME_LENGTH, icon: 'mdi:label-spec' },
        command: (hub, payload) => hub.nameCook(payload),
      },
      {
        key: 'cook_started',
        platform: 'sensor',
        name: t('entity.hub.cook_started'),
        state: ({ operations: { cook } }) => cook.current && new Date(cook.current.startedAt).toISOString(),
        config: { device_class: 'timestamp' },
        // So that Home Assistant can tell, even after its own restart, that a silent Pitwatch left a cook behind.
        keepsStateOffline: true,
      },
      {
        key: 'watching',
        platform: 'binary_sensor',
        name: t('entity.hub.watching'),
        state: isCooking,
        config: { device_class: 'running', entity_category: 'diagnostic' },
      },
      {
        key: 'needs_attention',
        platform: 'binary_sensor',
        name: t('entity.hub.needs_attention'),
        state: ({ operations }) => onOff(operations.alerts.open().some(needsAttention)),
        config: { device_class: 'problem' },
      },
      {
        key: ALERT_KEY,
        platform: 'event',
        name: t('entity.hub.alert'),
        config: { event_types: ALERT_TYPES, icon: 'mdi:bell-ring' },
      },
      {
        key: 'acknowledge',
        name: t('entity.hub.acknowledge'),
        ...button(({ operations }: Hub) => operations.alerts.acknowledge()),
        config: { icon: 'mdi:bell-check' },
      },
      {
        key: 'snooze',
        name: t('entity.hub.snooze'),
        ...button(({ operations }: Hub) => operations.alerts.snooze()),
        config: { icon: 'mdi:bell-sleep' },
      },
      {
        key: 'test_alarm',
        name: t('entity.hub.test_alarm'),
        ...button(({ operations }: Hub) => operations.home.sendTestAlarm()),
        config: { entity_category: 'diagnostic', icon: 'mdi:cellphone-sound' },
      },
    ],
  };
}
