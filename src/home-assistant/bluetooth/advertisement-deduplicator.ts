import type { Advertisement } from '../../radio/radio.ts';
import { latestPacketIn, mergedAdvertisement, type Report } from './report.ts';

/** A packet's time varies by rounding between subscriptions. Within this it is the same packet, not a new one. */
const ROUNDING_S = 0.05;
/** A packet this much older than the newest is dropped: a gateway sent it late, or Home Assistant's clock was set. */
const MAX_AGE_S = 10;

/** Works out from Home Assistant's reports which packets are new. Its times are never compared with our own clock. */
export class AdvertisementDeduplicator {
  /** Whether Home Assistant lists a thermometer, however long ago it was heard. */
  listsThermometer = false;
  readonly #isThermometer: (advertisement: Advertisement) => boolean;
  #reports: Map<string, Report> | null = null;
  #newestTime = -Infinity;

  constructor(isThermometer: (advertisement: Advertisement) => boolean) {
    this.#isThermometer = isThermometer;
  }

  /** For the list that begins a subscription. It holds packets many minutes old, so the first one yields nothing. */
  fromSnapshot(reports: readonly Report[]): Advertisement[] {
    const earlier = this.#reports;
    this.#reports = new Map(reports.map((report) => [report.address, report]));
    this.#newestTime = reports.reduce((newest, { time }) => Math.max(newest, time), -Infinity);
    this.listsThermometer = this.#anyThermometer(reports);
    if (!earlier) return [];
    return reports
      .filter(({ address, time }) => time > (earlier.get(address)?.time ?? -Infinity) + ROUNDING_S)
      .flatMap((report) => this.#ifRecent(report, earlier.get(report.address)));
  }

  /** For the later events, which Home Assistant sends as soon as a packet differs from the earlier ones. */
  fromUpdate(reports: readonly Report[]): Advertisement[] {
    this.listsThermometer ||= this.#anyThermometer(reports);
    return reports.flatMap((report) => {
      const before = this.#reports?.get(report.address);
      this.#reports?.set(report.address, report);
      return this.#ifRecent(report, before);
    });
  }

  #anyThermometer(reports: readonly Report[]): boolean {
    return reports.some((report) => this.#isThermometer(mergedAdvertisement(report)));
  }

  #ifRecent(report: Report, before: Report | undefined): Advertisement[] {
    return report.time >= this.#newestTime - MAX_AGE_S ? [latestPacketIn(report, before)] : [];
  }
}
