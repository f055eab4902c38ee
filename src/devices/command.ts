import type { Clock } from '../common/clock.ts';
import { english, translatorFor } from '../locales/catalogue.ts';
import { type Message, type MessageKey, msg, type Values } from '../locales/message.ts';
import type { Gatt } from './gatt.ts';
import type { Model } from './model.ts';

/** A message that also holds its English and German, which are released fields of the API. */
export interface Text extends Message {
  readonly en: string;
  readonly de: string;
}

/** The two are getters, so that declaring a command does not load the German file at start-up. */
export function text(key: MessageKey, values?: Values): Text {
  return {
    ...msg(key, values),
    get en() {
      return english(key, values);
    },
    get de() {
      return translatorFor({ language: 'de' })(key, values);
    },
  };
}

/** Describes an input well enough for the API to check it and for the panel to draw its form. */
export type CommandField = { readonly name: string; readonly label: Text; readonly optional?: boolean } & (
  | { readonly kind: 'integer'; readonly min: number; readonly max: number }
  | { readonly kind: 'text'; readonly pattern: string; readonly hint: Text; readonly secret?: boolean }
  | { readonly kind: 'choice'; readonly options: readonly { readonly value: string; readonly label: Text }[] }
);

/** Already checked against the command's fields. */
export type CommandValues = Readonly<Record<string, string | number>>;

/** Records that a device kept by itself, oldest first. All series begin at the same time, though one can end early. */
export interface DeviceLog {
  /** The time of the longest series' last value. */
  readonly lastAt: number;
  readonly intervalMs: number;
  readonly series: readonly {
    readonly name: 'temperature' | 'humidity' | 'dewPoint' | 'pressure';
    readonly values: readonly number[];
  }[];
  /** False when the transfer broke off, and the series hold only what had arrived. */
  readonly complete: boolean;
}

export interface CommandResult {
  /** The device's reply. */
  readonly lines: readonly string[];
  readonly log?: DeviceLog;
  /** What went wrong after the command itself had run. */
  readonly warning?: Message;
}

export interface CommandContext {
  readonly clock: Clock;
  readonly model: Model | null;
  /** The device's latest `Measurement.details`. */
  readonly details: Readonly<Record<string, number | string | boolean | null>>;
  /** Opens a connection, runs `work` on it and closes it. Can be called again for a device that hangs up. */
  connect<T>(work: (gatt: Gatt) => Promise<T>): Promise<T>;
  progress(done: number, total: number): void;
}

export interface DeviceCommand {
  /** camelCase, and public API. */
  readonly id: string;
  readonly title: Text;
  /** What would be lost. A command that has one runs only once it is confirmed. */
  readonly warning?: Text;
  readonly fields: readonly CommandField[];
  /** Throws a `Refusal`, before it connects, for values that the fields alone cannot rule out. */
  run(context: CommandContext, values: CommandValues): Promise<CommandResult>;
}
