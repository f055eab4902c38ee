import { isDeepStrictEqual } from 'node:util';
import { parseAdvertisingData } from '../../../src/radio/advertising-data.ts';

/** Core's Bluetooth: each scanner merges packets, and only what changes the merge is sent. */
export class StandInBluetooth {
  /** `null`, or the error code that a subscription gets. */
  refusal = 'unknown_command';
  /** False for a scanner that does not pass on the packet itself. */
  givesRaw = true;
  subscriptionCount = 0;
  #byScanner = new Map();
  #latest = new Map();
  #subscribers = new Map();

  /** `time` is in seconds by Core's clock. */
  hear(address, packet, time, source = 'proxy') {
    const { name, serviceUuids, manufacturerData, serviceData } = parseAdvertisingData(packet);
    const before = this.#byScanner.get(source + address);
    const entries = manufacturerData.map((entry) => [entry.readUInt16LE(), entry.toString('hex', 2)]);
    const data = [...serviceData].map(([uuid, value]) => [uuid, value.toString('hex')]);
    const merged = {
      name: name ?? before?.name ?? address,
      service_uuids: [...new Set([...(before?.service_uuids ?? []), ...serviceUuids])],
      manufacturer_data: { ...before?.manufacturer_data, ...Object.fromEntries(entries) },
      service_data: { ...before?.service_data, ...Object.fromEntries(data) },
    };
    const raw = this.givesRaw ? packet.toString('hex') : null;
    const report = { ...merged, address, rssi: -70, source, connectable: true, time, tx_power: null, raw };
    const isChange = !isDeepStrictEqual(merged, this.#latest.get(address)?.merged);
    this.#byScanner.set(source + address, merged);
    this.#latest.set(address, { merged, report });
    if (isChange) this.send({ add: [report] });
  }

  /** As when Core's clock is set: every time that it remembers moves. */
  shiftTimes(seconds) {
    for (const { report } of this.#latest.values()) report.time += seconds;
  }

  send(event) {
    for (const [socket, id] of this.#subscribers) socket.send(JSON.stringify({ id, type: 'event', event }));
  }

  /** Whether the message was one for Bluetooth. */
  answer({ id, type, subscription }, socket) {
    const reply = (message) => socket.send(JSON.stringify({ id, ...message }));
    if (type === 'unsubscribe_events' && this.#subscribers.get(socket) === subscription) {
      this.#subscribers.delete(socket);
      reply({ type: 'result', success: true, result: null });
    } else if (type !== 'bluetooth/subscribe_advertisements') return false;
    else if (this.refusal) reply({ type: 'result', success: false, error: { code: this.refusal, message: 'No' } });
    else {
      // Core rounds the offset of its clock afresh for each subscription.
      const rounding = (this.subscriptionCount++ % 2) / 100;
      const add = [...this.#latest.values()].map(({ report }) => ({ ...report, time: report.time + rounding }));
      this.#subscribers.set(socket, id);
      reply({ type: 'result', success: true, result: null });
      reply({ type: 'event', event: { add } });
    }
    return true;
  }
}
