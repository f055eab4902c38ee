import { RadioError } from '../../src/radio/radio.ts';
import { fullUuid } from '../../src/radio/uuid.ts';

export const SERVICE = 'c0de0000-5b1e-4e3a-9d55-0123456789ab';
export const VALUE = 'c0de0001-5b1e-4e3a-9d55-0123456789ab';
export const COMMAND = fullUuid('fff1');
export const INDICATED = fullUuid('fff2');
export const SECRET = fullUuid('fff3');

let made = 0;

/** Every device gets its own, so that nothing a stack remembers carries over from one test to the next. */
export const freshAddress = () =>
  `70:91:8F:00:${Buffer.of(++made >> 8, made)
    .toString('hex')
    .replace(/../, '$&:')}`.toUpperCase();

/** A device with one characteristic of each kind, which shows a test what reached it. */
export class Gadget {
  address = freshAddress();
  characteristics = [
    { service: SERVICE, uuid: VALUE, properties: ['read', 'write', 'notify'] },
    { service: fullUuid('fff0'), uuid: COMMAND, properties: ['writeWithoutResponse'] },
    { service: fullUuid('fff0'), uuid: INDICATED, properties: ['indicate'] },
    { service: fullUuid('fff0'), uuid: SECRET, properties: ['read', 'notify'], needsBond: true },
  ];
  advertised = { name: 'Gadget' };
  value = Buffer.of(1, 2, 3);
  /** The code of the `RadioError` that reads and writes are answered with. */
  refusal = null;
  writes = [];
  /** The connected client, if any. */
  central = null;

  advertise() {
    return this.advertised;
  }

  accept(central) {
    this.central = central;
    const refuse = () => {
      if (this.refusal) throw new RadioError(this.refusal, 'refused');
    };
    return {
      read: () => refuse() ?? this.value,
      write: (uuid, value) => refuse() ?? void this.writes.push([uuid, value]),
      close: () => {
        this.central = null;
      },
    };
  }
}
