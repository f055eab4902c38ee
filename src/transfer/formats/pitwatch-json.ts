import * as z from 'zod';
import { newCook } from '../../cook/model/cook.ts';
import { withTargets } from '../../cook/model/target-commands.ts';
import { newTimer } from '../../cook/model/timer.ts';
import { msg } from '../../locales/message.ts';
import { CookBuilder, IMPORTED } from '../builder.ts';
import { JSON_FORMAT, JSON_VERSION } from '../export.ts';
import { type ImportedCook, unreadable } from '../imported.ts';
import { checkReferences, plans } from '../json-plans.ts';
import * as schemas from '../json-schemas.ts';
import { MAX_TEXT_LENGTH } from '../limits.ts';

const { address, time, measured, orNull } = schemas;

const sample = z.object({
  address,
  at: time,
  seq: z.int().min(0),
  probes: z.record(z.string(), measured),
  battery: measured,
  propane: measured,
  humidity: measured,
  dewPoint: measured,
  pressure: measured,
  heating: orNull(z.object({ actual1: measured, actual2: measured, setpoint1: measured, setpoint2: measured })),
});

const device = z.object({
  address,
  name: schemas.label,
  model: schemas.label,
  probeNames: z.record(z.string().regex(/^\d+$/), schemas.text(MAX_TEXT_LENGTH)).default({}),
  joinedAt: time,
  leftAt: orNull(time),
});

const head = z.object({
  cook: z.object({
    id: schemas.id,
    name: schemas.name,
    notes: schemas.notes,
    noteStamp: orNull(schemas.noteStamp),
    startedAt: time,
    startReason: z.string().default(IMPORTED),
    endedAt: orNull(time),
    endReason: schemas.label,
    targetDurationSecs: orNull(z.int()),
    serveAt: orNull(time),
    devices: schemas.devicesOf(device),
    targets: schemas.listOf(schemas.target),
    ...plans,
    events: schemas.events,
    alerts: schemas.alerts,
    gaps: schemas.gaps,
  }),
});

const formatHeader = z.object({ format: z.literal(JSON_FORMAT), version: z.number() });

/** Reads what `exportJson` writes. */
export class PitwatchJson {
  readonly list = 'samples';
  readonly #builder = new CookBuilder();
  #count = 0;

  add(entry: unknown): void {
    const { address, probes, ...values } = schemas.validate(sample, entry, this.list, this.#count++);
    const sockets = Object.entries(probes).map(([index, celsius]) => ({ index: Number(index), celsius }));
    this.#builder.add(address, { ...values, probes: sockets });
  }

  /** `null` if the file is not of this format. */
  finish(json: unknown): ImportedCook | null {
    const { data } = formatHeader.safeParse(json);
    if (!data) return null;
    if (data.version > JSON_VERSION)
      throw unreadable(msg('import.json.newerVersion', { version: data.version, max: JSON_VERSION }));
    const { devices, events, alerts, gaps, targets, foods, timers, namedTimers, ...cook } = schemas.validate(
      head,
      json,
    ).cook;
    if ((cook.endedAt ?? Infinity) < cook.startedAt)
      throw unreadable(msg('import.json.atPath', { path: 'cook.endedAt', text: msg('input.endBeforeStart') }));
    const whole = newCook(cook.startedAt, {
      ...cook,
      members: devices,
      foods: foods ?? [],
      timers: [...timers, ...namedTimers].map((fields) => newTimer(fields)),
    });
    checkReferences(whole);
    return this.#builder.finish({
      format: 'pitwatch-json',
      cook: foods ? whole : withTargets(whole, targets),
      fromTargets: !foods,
      marks: events,
      alerts,
      gaps,
    });
  }
}
