import { Message, Variant } from '@jellybrick/dbus-next';
import { type Clock, MINUTE, SECOND } from '../../common/clock.ts';
import { sleep } from '../../common/waiting.ts';
import type { Advertisement } from '../radio.ts';
import type { BluezDaemon } from './daemon.ts';
import type { Scanner } from './scanner.ts';

/** Blue Maestro's company bytes, which a Tempo Disc puts in both of its packets. */
const BLUE_MAESTRO = Buffer.of(0x33, 0x01);
const MANUFACTURER_DATA = 0xff;
const ROOT = '/pitwatch/monitors';
const WINDOW_MS = 4 * SECOND;
const PERIOD_MS = 20 * SECOND;
const GONE_AFTER_MS = MINUTE;

const MONITORS = {
  [`${ROOT}/shadowed`]: {
    'org.bluez.AdvertisementMonitor1': {
      Type: new Variant('s', 'or_patterns'),
      Patterns: new Variant('a(yyay)', [[0, MANUFACTURER_DATA, BLUE_MAESTRO]]),
    },
  },
};

interface PassiveScanParts {
  readonly daemon: BluezDaemon;
  readonly adapterPath: string;
  readonly scanner: Scanner;
  readonly clock: Clock;
  /** BlueZ offers passive listening only with its experimental features on. */
  readonly onUnsupported: () => void;
}

/**
 * BlueZ keeps one manufacturer entry per company, so a scan response hides an advertisement of the same company. While
 * such a device is near, our scan pauses now and then, and BlueZ listens without asking for scan responses.
 */
export class PassiveScanWindows {
  readonly #parts: PassiveScanParts;
  #heardAt = -Infinity;
  #started = false;

  constructor(parts: PassiveScanParts) {
    this.#parts = parts;
  }

  notice({ manufacturerData }: Advertisement): void {
    if (!manufacturerData.some((entry) => BLUE_MAESTRO.equals(entry.subarray(0, 2)))) return;
    this.#heardAt = this.#parts.clock.elapsed();
    if (this.#started) return;
    this.#started = true;
    this.#run().catch(() => this.#parts.daemon.bus.closed.aborted || this.#parts.onUnsupported());
  }

  async #run(): Promise<never> {
    const { daemon, adapterPath, scanner, clock } = this.#parts;
    const { closed } = daemon.bus;
    daemon.bus.serve((call) => {
      if (!call.path.startsWith(ROOT) || !daemon.sent(call)) return null;
      if (call.member !== 'GetManagedObjects') return Message.newMethodReturn(call);
      return Message.newMethodReturn(call, 'a{oa{sa{sv}}}', [MONITORS]);
    });
    await daemon.call(adapterPath, 'org.bluez.AdvertisementMonitorManager1', 'RegisterMonitor', 'o', ROOT);
    for (;;) {
      if (clock.elapsed() - this.#heardAt < GONE_AFTER_MS) {
        await scanner.pausedFor(() => sleep(clock, WINDOW_MS, closed).catch(() => {}));
      }
      await sleep(clock, PERIOD_MS - WINDOW_MS, closed);
    }
  }
}
