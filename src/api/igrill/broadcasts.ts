import { type Cancel, SECOND } from '../../common/clock.ts';
import { timestamp, timestampOrNull } from '../../common/timestamp.ts';
import type { Alert } from '../../cook/alerts/alert.ts';
import type { Cook } from '../../cook/model/cook.ts';
import { isAmbient } from '../../devices/measurement.ts';
import type { DeviceState, DeviceView, ProbeView, Reading } from '../../fleet/types.ts';
import type { CookEvent } from '../../operations/events.ts';
import { SIMULATOR_ADDRESS } from '../../operations/simulator.ts';
import type { ApiContext } from '../context.ts';
import type { Reply } from '../socket/requests.ts';
import { alertView } from '../views/alert.ts';
import { heatingOut, noteRow, startOut, targetOut, targetUpdateOut, timerRow, updateOut } from './shapes.ts';

/** -2000, read as unsigned. */
const EMPTY_SOCKET_RAW = 63536;

/** The original's spelling, which clients may match on. */
const MODEL_NAMES = new Map([
  ['igrill_mini', 'IGrill mini'],
  ['igrill_miniv2', 'IGrill mini V2'],
  ['igrill_v2', 'IGrill V2'],
  ['igrill_v202', 'IGrill V202'],
  ['igrill_v3', 'IGrill V3'],
  ['idevices_kitchen', 'iDevices Kitchen'],
  ['pulse_1000', 'Pulse 1000'],
  ['pulse_2000', 'Pulse 2000'],
]);

const SIMULATOR_STATES: Partial<Record<DeviceState, string>> = { polling: 'connected', disconnected: 'disconnected' };

/** Tells every client of everything that happens. */
export function startBroadcasts(
  { operations }: ApiContext,
  broadcast: (type: string, payload: object, seq?: number) => void,
): Cancel[] {
  const { events } = operations;
  const seqs = new Map<string, number>();
  return [
    events.readings.listen(({ reading, device }) => {
      const seq = (seqs.get(device.address) ?? 0) + 1;
      seqs.set(device.address, seq);
      broadcast('reading', readingOut(reading, device, operations.cook.current), seq);
      // The simulator counts from 1 each time.
      if (!reading.live && device.address === SIMULATOR_ADDRESS) seqs.delete(device.address);
    }),
    events.deviceStates.listen(({ address, state, adoption }) => {
      const told = address === SIMULATOR_ADDRESS ? SIMULATOR_STATES[state] : state;
      if (told && (adoption === 'adopted' || state !== 'discovered'))
        broadcast('device_state_change', { address, state: told });
    }),
    events.deviceRemovals.listen(({ address }) => seqs.delete(address)),
    events.cooks.listen((event) => broadcast(...cookMessage(event))),
    events.alertsRaised.listen((alert) => broadcast(alert.type, alertOut(alert))),
    events.alertsChanged.listen((alert) => broadcast('alert_update', alertView(alert))),
  ];
}

function probeOut({ index, celsius, unplugged }: ProbeView): object {
  const raw = unplugged ? EMPTY_SOCKET_RAW : celsius && Math.round(celsius);
  return { index, temperature: celsius, raw, unplugged };
}

function readingOut(reading: Reading, device: DeviceView, cook: Cook | null): object {
  const { address, model, rssi } = device;
  const sockets = device.probes.filter(({ index }) => !isAmbient(index));
  const connected = sockets.filter(({ celsius }) => celsius !== null).map(({ index }) => index);
  const originalName = address === SIMULATOR_ADDRESS ? undefined : MODEL_NAMES.get(model?.id ?? '');
  return {
    sensorId: address,
    sessionId: cook?.id ?? null,
    sessionStartTs: cook && timestamp(cook.startedAt),
    data: {
      name: device.name,
      model: model?.id ?? 'unknown',
      model_name: originalName ?? model?.name ?? 'Unknown',
      last_update: timestamp(reading.at),
      unit: 'C',
      battery_percent: reading.battery,
      propane_percent: reading.propane,
      probes: sockets.map(probeOut),
      connected_probes: connected,
      probe_status: connected.length > 0 ? 'probes_connected' : 'no_probes_connected',
      pulse: reading.heating ? heatingOut(reading.heating) : {},
      error: reading.live ? null : (device.error?.message ?? 'The device is not being read'),
      ambient: device.probes.filter(({ index }) => isAmbient(index)).map(probeOut),
    },
    ...((rssi ?? reading.battery) !== null && { q: { rssi, batteryPct: reading.battery } }),
  };
}

function cookMessage(event: CookEvent): Reply {
  const { cook } = event;
  const sessionId = cook.id;
  switch (event.type) {
    case 'started':
      return ['session_start', { ...startOut(cook), reason: cook.startReason }];
    case 'ended': {
      const durationSeconds = Math.floor(((cook.endedAt ?? 0) - cook.startedAt) / SECOND);
      const sessionEndTs = timestampOrNull(cook.endedAt);
      return ['session_end', { sessionId, sessionEndTs, reason: cook.endReason, durationSeconds }];
    }
    case 'discarded':
    case 'deleted':
    case 'imported':
      return [`session_${event.type}`, { sessionId }];
    case 'marked':
      return ['session_events_update', { sessionId }];
    case 'planned':
      return ['session_plan_update', { sessionId }];
    case 'edited':
      return ['session_update', updateOut(cook)];
    case 'noted':
      return ['session_notes_update', noteRow(cook)];
    case 'joined': {
      const joinedAt = cook.members.find(({ address }) => address === event.address)?.joinedAt ?? null;
      return ['device_joined', { sessionId, deviceAddress: event.address, joinedAt: timestampOrNull(joinedAt) }];
    }
    case 'left':
      return ['device_left', { sessionId, deviceAddress: event.address }];
    case 'targeted':
      return ['target_update', targetUpdateOut(cook, event.address)];
    case 'timed':
      return ['probe_timer_update', timerRow(sessionId, event.timer)];
    case 'untimed':
      return ['probe_timer_removed', timerRow(sessionId, event.timer)];
  }
}

/** Every type of alert has the shape of the original's, with the whole alert beside it. */
function alertOut(alert: Alert): object {
  const target = alert.target && targetOut(alert.target);
  return {
    sensorId: alert.address,
    sessionId: alert.cookId,
    probeIndex: alert.probeIndex,
    currentTemp: alert.celsius,
    target: alert.type === 'timer_complete' ? { label: alert.label } : target,
    ...(alert.subtype && { subtype: alert.subtype }),
    alert: alertView(alert),
  };
}
