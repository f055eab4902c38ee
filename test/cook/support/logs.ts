import { type LogSample, Replay, type ReplayPlan } from '../../../src/cook/replay.ts';

type Curve = (seconds: number) => number | null;

/** Straight lines through `[seconds, °C]` corners, level beyond both ends. */
export function through(...corners: [number, number][]): (seconds: number) => number {
  return (seconds) => {
    const next = corners.findIndex(([at]) => at > seconds);
    if (next <= 0) return corners.at(next)[1];
    const [[from, low], [to, high]] = [corners[next - 1], corners[next]];
    return low + ((high - low) * (seconds - from)) / (to - from);
  };
}

export function log(until: number, every: number, meat: Curve, pit: Curve = () => null): LogSample[] {
  return Array.from({ length: Math.floor(until / every) + 1 }, (_, row) => row * every).map((seconds) => ({
    seconds,
    meat: meat(seconds),
    pit: pit(seconds),
  }));
}

export function run(rows: readonly LogSample[], plan: ReplayPlan | number, untilSeconds = Infinity) {
  const replay = new Replay(typeof plan === 'number' ? { target: { value: plan } } : plan);
  for (const row of rows) if (row.seconds <= untilSeconds) replay.feed(row);
  return replay;
}

/** Like `run`, but forecasts only at the end, which is many times faster. For the rules that need no forecast. */
export function skim(rows: readonly LogSample[], plan: ReplayPlan | number, untilSeconds = Infinity) {
  const replay = run([], plan);
  replay.feed(...rows.filter(({ seconds }) => seconds <= untilSeconds));
  return replay;
}

export const secondsOf = (replay: Replay, type: string) =>
  replay.alerts.filter((alert) => alert.type === type).map(({ raisedAt }) => raisedAt / 1000);
