import * as z from 'zod';
import { SECOND } from '../../common/clock.ts';
import { newCook, type Sample } from '../../cook/model/cook.ts';
import { TARGET_DEFAULTS, type Target } from '../../cook/model/target.ts';
import { withTargets } from '../../cook/model/target-commands.ts';
import { newTimer } from '../../cook/model/timer.ts';
import type { ProbeValue } from '../../fleet/types.ts';
import { msg } from '../../locales/message.ts';
import { originalHeating, signed } from '../../store/original.ts';
import { CookBuilder, IMPORTED, memberOf, NO_QUANTITIES } from '../builder.ts';
import { type ImportedCook, unreadable } from '../imported.ts';
import * as schemas from '../json-schemas.ts';

const { address, time, number, measured, orNull, label } = schemas;

const reading = z.object({
  address,
  recorded_at: time,
  seq: z.int().min(0),
  probe_index: schemas.probeIndex,
  label: z.string().nullish(),
  temperature: measured,
  battery: measured,
  propane: measured,
  heating: orNull(z.record(z.string(), z.unknown())),
});

const target = z.object({
  address: address.optional(),
  probe_index: schemas.probeIndex,
  mode: z.enum(['fixed', 'range']),
  target_value: number,
  range_low: number,
  range_high: number,
  pre_alert_offset: number,
  reminder_interval_secs: number,
  label,
  unit: z.enum(['C', 'F']).default('C'),
});

const timer = schemas.timer
  .extend({ accumulatedMs: number, accumulatedSecs: z.number().default(0) })
  .transform(({ accumulatedSecs, ...rest }) => ({
    ...rest,
    accumulatedMs: rest.accumulatedMs ?? accumulatedSecs * SECOND,
  }));

/** The original itself writes no start, end, gaps, alerts or events, and in an export no devices or targets. */
const head = z.object({
  sessionId: schemas.id,
  name: schemas.name,
  notesBody: schemas.notes,
  targetDurationSecs: orNull(z.int()).catch(null),
  startTs: time.optional(),
  endTs: time.nullish(),
  devices: schemas.devicesOf(z.object({ address, name: label, model: label, joined_at: time, left_at: orNull(time) })),
  targets: schemas.listOf(target),
  timers: schemas.listOf(timer),
  notes: schemas.listOf(schemas.noteStamp.extend({ body: schemas.notes })),
  gaps: schemas.gaps,
  alerts: schemas.alerts,
  events: schemas.events,
});

const targetOf = (row: z.output<typeof target>, address: string): Target => ({
  address,
  probeIndex: row.probe_index,
  mode: row.mode,
  unit: row.unit,
  value: row.target_value,
  low: row.range_low,
  high: row.range_high,
  preAlertOffset: row.pre_alert_offset ?? TARGET_DEFAULTS.preAlertOffset,
  reminderIntervalSecs: row.reminder_interval_secs ?? 0,
  label: row.label,
  presetId: null,
});

/** Reads `/api/sessions/{id}` and its export, of igrill-remote-server or of Pitwatch. */
export class OriginalJson {
  readonly list = 'readings';
  readonly #builder = new CookBuilder();
  readonly #devices = new Map<
    string,
    { open: Sample & { probes: ProbeValue[] }; probeNames: Record<number, string> }
  >();
  #count = 0;

  add(entry: unknown): void {
    const row = schemas.validate(reading, entry, this.list, this.#count++);
    const { recorded_at: at, seq, probe_index: index, battery, propane } = row;
    let device = this.#devices.get(row.address);
    if (
      !device ||
      device.open.at !== at ||
      device.open.seq !== seq ||
      device.open.probes.some((probe) => probe.index === index)
    ) {
      if (device) this.#builder.add(row.address, device.open);
      const open = {
        ...NO_QUANTITIES,
        at,
        seq,
        probes: [],
        battery,
        propane,
        heating: row.heating && originalHeating(row.heating),
      };
      device = { open, probeNames: device?.probeNames ?? {} };
      this.#devices.set(row.address, device);
    }
    device.open.probes.push({ index, celsius: signed(row.temperature) });
    if (row.label) device.probeNames[index] ??= label.parse(row.label) ?? '';
  }

  /** `null` if the file is not of this format. */
  finish(json: unknown): ImportedCook | null {
    if (!z.object({ sessionId: z.string(), readings: z.array(z.unknown()) }).safeParse(json).success) return null;
    const file = schemas.validate(head, json);
    const builder = this.#builder;
    for (const [address, { open }] of this.#devices) builder.add(address, open);
    const startedAt = file.startTs ?? builder.firstAt;
    if (!Number.isFinite(startedAt)) throw unreadable(msg('import.cook.noReadings'));

    const addresses = [...new Set([...file.devices.map(({ address }) => address), ...this.#devices.keys()])];
    const members = addresses.map((address) => {
      const listed = file.devices.find((device) => device.address === address);
      const { name = null, model = null, joined_at = startedAt, left_at = null } = listed ?? {};
      return memberOf(address, joined_at, {
        name,
        model,
        leftAt: left_at,
        probeNames: this.#devices.get(address)?.probeNames ?? {},
      });
    });
    const [note] = file.notes;
    const cook = newCook(startedAt, {
      id: file.sessionId,
      name: file.name,
      notes: file.notesBody ?? note?.body ?? null,
      noteStamp: note ? { id: note.id, createdAt: note.createdAt, updatedAt: note.updatedAt } : null,
      startReason: IMPORTED,
      endedAt: file.endTs === null ? null : Math.max(startedAt, file.endTs ?? builder.lastAt),
      endReason: IMPORTED,
      targetDurationSecs: file.targetDurationSecs,
      members,
      timers: file.timers.map((fields) => newTimer(fields)),
    });
    // The original does not say whose a target is, so it goes to the first device.
    const targets = file.targets.map((row) => targetOf(row, row.address ?? addresses[0] ?? ''));
    return builder.finish({
      format: 'original-json',
      cook: withTargets(cook, targets),
      fromTargets: true,
      marks: file.events,
      alerts: file.alerts,
      gaps: file.gaps,
    });
  }
}
