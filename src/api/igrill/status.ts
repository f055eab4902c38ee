import { timestamp, timestampOrNull } from '../../common/timestamp.ts';
import { targetsOf } from '../../cook/model/target-view.ts';
import { probeTimersOf } from '../../cook/model/timer.ts';
import type { DeviceView } from '../../fleet/types.ts';
import type { ApiContext } from '../context.ts';
import { sessionDeviceOut, targetOut, timerRow } from './shapes.ts';

export const isConnected = ({ state, live }: DeviceView): boolean => live || state === 'polling';

function deviceState(devices: readonly DeviceView[], hasData: boolean): string {
  // A device that is simply switched off keeps its last error, which is no news.
  if (devices.some(({ error, live, state }) => error && !live && state !== 'disconnected')) return 'error';
  if (!devices.some(isConnected)) return 'offline';
  return hasData ? 'ok' : 'warming_up';
}

export function statusOut({ operations, settings }: ApiContext): object {
  const devices = operations.devices.adopted();
  const readTimes = devices.flatMap(({ lastReadAt }) => lastReadAt ?? []);
  const storedAt = operations.readings.newestAt();
  const hasData = readTimes.length > 0;
  const cook = operations.cook.current;
  return {
    hasData,
    latestTs: timestampOrNull(hasData ? Math.max(...readTimes) : storedAt),
    sampleRateHz: Number((1 / settings.pollInterval).toFixed(4)),
    historyAvailable: storedAt !== null,
    deviceState: deviceState(devices, hasData),
    currentSessionId: cook?.id ?? null,
    currentSessionStartTs: cook && timestamp(cook.startedAt),
    lastSessionId: operations.history.lastEndedId,
    sessionTimeoutSeconds: settings.reconnectGrace,
    activeTargets: cook ? targetsOf(cook).map(targetOut) : [],
    sessionDevices: cook?.members.map((member) => sessionDeviceOut(cook, member)) ?? [],
    sessionTimers: cook ? probeTimersOf(cook).map((timer) => timerRow(cook.id, timer)) : [],
    ...(cook && { currentSessionName: cook.name, currentTargetDurationSecs: cook.targetDurationSecs }),
  };
}
