import { SECOND } from '../common/clock.ts';
import { Refusal } from '../common/errors.ts';
import type { Unit } from '../common/temperature.ts';
import { timestamp } from '../common/timestamp.ts';
import type { ProbeRef } from '../cook/model/probe.ts';
import { defaultProbeName } from '../devices/measurement.ts';
import { type Message, msg } from '../locales/message.ts';
import { probeName } from '../locales/probe-name.ts';
import type { PackedTrack, WholeCook } from '../store/tables.ts';
import type { Fingerprint } from './fingerprint.ts';

export const FORMATS = [
  'combustion',
  'fireboard',
  'heatermeter',
  'igrill',
  'inkbird',
  'table',
  'original-csv',
  'original-json',
  'original-database',
  'pitwatch-csv',
  'pitwatch-json',
  'pitwatch-database',
] as const;
export type Format = (typeof FORMATS)[number];

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const GROUPINGS = ['auto', 'one', 'separate'] as const;

/** What the user knows and a file may not say. What a file does say is never overruled. */
export interface ReadOptions {
  readonly now: number;
  /** An IANA name. By default the machine's. */
  readonly timeZone?: string;
  readonly unit?: Unit;
  readonly dateOrder?: DateOrder;
  /** The day of a log without dates, as `2026-03-01`. */
  readonly date?: string;
  readonly group?: (typeof GROUPINGS)[number];
}

export const NOTICE_CODES = [
  'unit_inferred',
  'date_order_assumed',
  'date_assumed',
  'time_unit_assumed',
  'times_overlap',
  'encoding_assumed',
  'columns_assumed',
  'rows_skipped',
  'cells_skipped',
  'columns_skipped',
  'cook_ended',
] as const;

/** Something that was assumed or left out, which the user should see. */
export interface Notice {
  readonly code: (typeof NOTICE_CODES)[number];
  readonly text: Message;
}

interface ProbeSummary {
  readonly label: string;
  readonly readings: number;
  readonly minC: number;
  readonly maxC: number;
}

/** An ended cook, ready to be stored. It is plain data, so it can come from another process. */
export interface ImportedCook extends WholeCook<PackedTrack> {
  readonly format: Format;
  readonly files: readonly string[];
  /** Only the probes that have a temperature. */
  readonly probes: readonly (ProbeSummary & ProbeRef)[];
  readonly fingerprint: Fingerprint;
  readonly notices: readonly Notice[];
}

/** The name that the file gives a probe, or else its default name in the reader's language. */
export const labelTextOf = ({ label, probeIndex }: ImportedCook['probes'][number]): Message =>
  label === defaultProbeName(probeIndex) ? probeName(probeIndex) : msg('error.verbatim', { detail: label });

export interface CookSummary {
  readonly name: string | null;
  readonly startedAt: string;
  readonly durationSeconds: number;
  readonly probes: ProbeSummary[];
}

const hundredths = (celsius: number): number => Math.round(celsius * 100) / 100;

export const probeSummaryOf = ({ label, readings, minC, maxC }: ProbeSummary): ProbeSummary => ({
  label,
  readings,
  minC: hundredths(minC),
  maxC: hundredths(maxC),
});

export const summaryOf = ({ cook, probes }: ImportedCook): CookSummary => ({
  name: cook.name,
  startedAt: timestamp(cook.startedAt),
  durationSeconds: Math.round(((cook.endedAt ?? cook.startedAt) - cook.startedAt) / SECOND),
  probes: probes.map(probeSummaryOf),
});

/** The file's name is put in front later, by `inFile`. */
export const unreadable = (cause: Message): Refusal => new Refusal('unreadable_file', cause);

/** Puts the file's name in front of a text that does not hold it already. */
export const inFile = (file: string, text: Message): Message =>
  text.values?.path === file ? text : msg('import.inFile', { file, text });

export const noticeInFile = (file: string, { code, text }: Notice): Notice => ({ code, text: inFile(file, text) });

/** A piece of a file for a message: short, and without control characters. */
export const excerpt = (text: string): string =>
  (text.length > 60 ? `${text.slice(0, 60)}…` : text).toWellFormed().replace(/\p{Cc}+/gu, ' ');

export const quoted = (text: string | Message): Message =>
  msg('import.quoted', { text: typeof text === 'string' ? excerpt(text) : text });
