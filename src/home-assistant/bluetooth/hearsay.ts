import type { Advertisement } from '../../radio/radio.ts';
import { everythingIn, latestPacketIn, type Report } from './report.ts';

/** The time of one and the same packet is rounded afresh for each subscription. */
const ROUNDING_S = 0.05;
/** A packet this much older than the newest is no news: a gateway sent it late, or Home Assistant's clock was set. */
const OLDEST_NEWS_S = 10;

/** Works out from Home Assistant's reports which packets are new. Its times are never compared with our own clock. */
export class Hearsay {
  /** Whether Home Assistant lists a thermometer, however long ago it was heard. */
  listsThermometer = false;
  readonly #isThermometer: (advertisement: Advertisement) => boolean;
  #reports: Map<string, Report> | null = null;
  #newestTime = -Infinity;

  constructor(isThermometer: (advertisement: Advertisement) => boolean) {
    this.#isThermometer = isThermometer;
  }

  /** All that Home Assistant remembers, which reaches back many minutes. So the first list is no news at all. */
  takeList(reports: readonly Report[]): Advertisement[] {
    const earlier = this.#reports;
    this.#reports = new Map(reports.map((report) => [report.address, report]));
    this.#newestTime = reports.reduce((newest, { time }) => Math.max(newest, time), -Infinity);
    this.listsThermometer = this.#anyThermometer(reports);
    if (!earlier) return [];
    return reports
      .filter(({ address, time }) => time > (earlier.get(address)?.time ?? -Infinity) + ROUNDING_S)
      .flatMap((report) => this.#ifRecent(report, earlier.get(report.address)));
  }

  /** Sent as it is heard, because it differs from all that came before. */
  takeChanges(reports: readonly Report[]): Advertisement[] {
    this.listsThermometer ||= this.#anyThermometer(reports);
    return reports.flatMap((report) => {
      const before = this.#reports?.get(report.address);
      this.#reports?.set(report.address, report);
      return this.#ifRecent(report, before);
    });
  }

  #anyThermometer(reports: readonly Report[]): boolean {
    return reports.some((report) => this.#isThermometer(everythingIn(report)));
  }

  #ifRecent(report: Report, before: Report | undefined): Advertisement[] {
    return report.time >= this.#newestTime - OLDEST_NEWS_S ? [latestPacketIn(report, before)] : [];
  }
}
