import type { StateJson } from '../../api/views/state.ts';
import { Channel } from '../../common/channel.ts';
import { continued, pointsFor, trendOf } from '../chart/curve.ts';
import { live } from '../core/live.ts';
import { type ProbeRef, type Socket, socketsOf } from '../core/names.ts';
import { fetchCurves, keyOf, type ProbeCurve } from './series.ts';

/** Past this many live points a curve is fetched again, reduced, so that a page can stay open for days. */
const MAX_POINTS = 2000;
const KEPT_WITHOUT_COOK = 600;

function append({ times, values }: ProbeCurve, at: number, value: number | null): void {
  const lastAt = times.at(-1) ?? -Infinity;
  if (value === null ? typeof values.at(-1) !== 'number' : at < lastAt) return;
  if (value !== null && at === lastAt) values[values.length - 1] = value;
  else {
    times.push(value === null ? lastAt + 1 : at);
    values.push(value);
  }
}

/** Every probe's curve up to now: what the server has recorded of the running cook, and each reading since. */
class LiveCurves {
  readonly changes = new Channel<void>();
  /** Counts the changes. */
  revision = 0;
  #recorded = new Map<string, ProbeCurve>();
  /** Of all probes, in a cook or not. */
  readonly #recent = new Map<string, ProbeCurve>();
  readonly #lineStyles = new Map<string, number>();
  #cookId: string | undefined;
  /** What the curves were last fetched for. `null` when they need fetching. */
  #fetchedFor: string | null = null;
  #fetches = 0;

  constructor() {
    this.changes.listen(() => this.revision++);
    live.changes.listen(() => {
      if (live.connection === 'live' && live.state) this.#follow(live.state);
      else this.#break();
      this.changes.emit();
    });
  }

  get ofCook(): ProbeCurve[] {
    return [...this.#recorded.values()].sort((a, b) => this.lineStyleOf(a) - this.lineStyleOf(b));
  }

  /** Stays the same while the page is open, whatever is plugged in later. */
  lineStyleOf(probe: ProbeRef): number {
    const lineStyle = this.#lineStyles.get(keyOf(probe)) ?? this.#lineStyles.size;
    this.#lineStyles.set(keyOf(probe), lineStyle);
    return lineStyle;
  }

  /** °C an hour. */
  trendOf(probe: ProbeRef): number | null {
    const [recent, recorded] = [this.#recent.get(keyOf(probe)), this.#recorded.get(keyOf(probe))];
    return (recorded && trendOf(recorded)) ?? (recent && trendOf(recent)) ?? null;
  }

  #follow({ cook, devices }: StateJson): void {
    if (cook?.id !== this.#cookId) this.#recorded = new Map();
    this.#cookId = cook?.id;
    const sockets = socketsOf(devices.filter(({ kind, inCook }) => kind === 'thermometer' || inCook));
    const used = sockets.filter(({ probe }) => probe.celsius !== null || probe.last || probe.foodId || probe.pitId);
    for (const socket of used) {
      this.lineStyleOf(socket);
      const recent = this.#add(this.#recent, socket);
      for (const list of [recent.times, recent.values]) list.splice(0, list.length - KEPT_WITHOUT_COOK);
      if (socket.device.inCook) this.#add(this.#recorded, socket);
      else this.#end(this.#recorded.get(keyOf(socket)));
    }
    if (!cook) return;
    const wanted = JSON.stringify([cook.id, cook.gaps]);
    const isLong = this.#fetches === 0 && this.ofCook.some(({ times }) => times.length > MAX_POINTS);
    if (wanted === this.#fetchedFor && !isLong) return;
    this.#fetchedFor = wanted;
    void this.#fetch(cook.id, Math.max(used.length, this.#recorded.size));
  }

  #add(curves: Map<string, ProbeCurve>, { address, probeIndex, device, probe }: Socket): ProbeCurve {
    const key = keyOf({ address, probeIndex });
    const curve = { address, probeIndex, times: [], values: [], ...curves.get(key), label: probe.label };
    append(curve, device.lastReadAt ? Date.parse(device.lastReadAt) : live.heardAt, probe.celsius);
    curves.set(key, curve);
    return curve;
  }

  #end(curve: ProbeCurve | undefined): void {
    if (curve) append(curve, 0, null);
  }

  /** Ends every line when the connection is lost. The next fetch fills in what the server recorded meanwhile. */
  #break(): void {
    this.#fetchedFor = null;
    for (const curve of [...this.#recorded.values(), ...this.#recent.values()]) this.#end(curve);
  }

  async #fetch(cookId: string, probes: number): Promise<void> {
    this.#fetches++;
    const fetched = await fetchCurves(cookId, pointsFor(probes)).catch(() => null);
    this.#fetches--;
    if (cookId !== this.#cookId || live.connection !== 'live') return;
    if (!fetched) this.#fetchedFor = null;
    for (const curve of fetched ?? []) {
      const known = this.#recorded.get(keyOf(curve)) ?? curve;
      this.#recorded.set(keyOf(curve), { ...curve, ...continued(curve, known) });
    }
    this.changes.emit();
  }
}

export const liveCurves = new LiveCurves();
