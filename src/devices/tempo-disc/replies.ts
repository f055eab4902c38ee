import type { Measurement } from '../measurement.ts';
import { type SeriesName, TEMPO_DISC } from './protocol.ts';

const PACKET_LENGTH = 20;
const NAME_IN_FRAME: Record<SeriesName, string> = {
  temperature: 'logTemperatures',
  humidity: 'logHumidities',
  dewPoint: 'logDewPoints',
  pressure: 'logPressures',
};

/** A line of text is padded with NULs and begins with none, so it cannot be taken for readings. */
function textOf(packet: Buffer): string | null {
  const text = packet.toString('latin1').replace(/\0+$/, '');
  return /^[^,.][ -~\r\n\t]*$/.test(text) && /^[ -~\r\n]/.test(text) ? text.trim() : null;
}

export type LogPacket =
  | { readonly kind: 'header'; readonly records: number }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'values'; readonly series: SeriesName; readonly values: readonly number[] };

/** Follows one download of the log: each series in turn, any of which may begin with a header. */
export class LogTransfer {
  /** How many values each series should have, once a header has told. */
  records: number | null = null;
  ended = false;
  readonly #names: readonly SeriesName[];
  #position = 0;

  constructor(names: readonly SeriesName[]) {
    this.#names = names;
  }

  take(packet: Buffer): LogPacket | null {
    const series = this.#names[this.#position];
    if (this.ended || !series) return null;
    if (packet.length === 15 && packet[6] === 0 && packet[14] === TEMPO_DISC.logHeaderEnd) {
      this.records = packet.readUInt16BE(2);
      return { kind: 'header', records: this.records };
    }
    // Pressures can look like text, so text is expected only before the header.
    const text = this.records === null && series !== 'pressure' ? textOf(packet) : null;
    if (text !== null) return { kind: 'text', text };
    const values: number[] = [];
    for (let at = 0; at < packet.length; at += 2) {
      // Only a word's first byte counts: 01 2e is 30.2 °C.
      const endsSeries = packet[at] === TEMPO_DISC.seriesEnd && packet[at + 1] === TEMPO_DISC.seriesEnd;
      if (endsSeries || packet[at] === TEMPO_DISC.logEnd) {
        this.#position += 1;
        this.ended = !endsSeries || this.#position === this.#names.length;
        return { kind: 'values', series, values };
      }
      if (at + 1 < packet.length) values.push(packet.readInt16BE(at) / 10);
    }
    return packet.length === PACKET_LENGTH || (this.records !== null && packet.length % 2 === 0)
      ? { kind: 'values', series, values }
      : null;
  }
}

/** Describes the notifications of a capture, which may hold several commands and downloads. */
export class ReplyDecoder {
  #transfer: LogTransfer | null = null;

  decode(packet: Buffer, names: readonly SeriesName[]): Measurement | null {
    if (!this.#transfer || this.#transfer.ended) this.#transfer = new LogTransfer(names);
    const taken = this.#transfer.take(packet);
    switch (taken?.kind) {
      case 'header':
        return { frame: { logRecords: taken.records } };
      case 'text':
        return { frame: { reply: taken.text } };
      case 'values':
        return { frame: { [NAME_IN_FRAME[taken.series]]: taken.values, logEnd: this.#transfer.ended } };
      default:
        return null;
    }
  }
}
