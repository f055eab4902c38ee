import { expect, onTestFinished } from 'vitest';
import { SECRET } from './gadget.ts';

export const find = (link, uuid) => link.characteristics.find((characteristic) => characteristic.uuid === uuid);

/** Subscribes, and gives the list that the values are added to. */
export async function collect(link, uuid) {
  const values = [];
  await link.subscribe(find(link, uuid), (value) => values.push([...value]));
  return values;
}

/** Starts a radio, and gives the steps that tests of any radio are made of. It is stopped when the test ends. */
export function benchOf({ radio, air, until }) {
  const heard = [];
  radio.advertisements.listen((advertisement) => heard.push(advertisement));
  radio.start();
  onTestFinished(() => radio.stop());

  const heardFrom = ({ address }) => heard.filter((advertisement) => advertisement.address === address);
  /** Waits for a new advertisement. */
  const hear = async (device) => {
    const before = heardFrom(device).length;
    await until(() => expect(heardFrom(device).length).toBeGreaterThan(before));
  };
  const connect = ({ address }) => radio.connect(address, new AbortController().signal);
  return {
    radio,
    air,
    until,
    heardFrom,
    hear,
    connect,
    healthBecomes: (code) => until(() => expect(radio.health.current).toMatchObject({ code })),
    ends: (link) => until(() => expect(link.closed.reason).toMatchObject({ code: 'disconnected' })),
    /** Brings a device into range and connects to it. */
    async meet(device) {
      const placement = air.add(device);
      await hear(device);
      return { device, placement, link: await connect(device) };
    },
    async reconnect(device) {
      await hear(device);
      return connect(device);
    },
    /** Shows that bonding, reading and notifying all work, and that each value arrives once. */
    async expectWorking(link, device) {
      await link.bond();
      expect(await link.read(find(link, SECRET))).toEqual(device.value);
      const values = await collect(link, SECRET);
      for (const byte of [1, 2]) device.central.notify(SECRET, Buffer.of(byte));
      await until(() => expect(values).toEqual([[1], [2]]));
    },
  };
}
