import type { Reading } from '../../fleet/types.ts';
import type { Outlook } from '../forecast/outlook.ts';
import { type Cook, labelOf, probeNameOf } from '../model/cook.ts';
import type { Food } from '../model/food.ts';
import type { Pit } from '../model/pit.ts';
import type { ProbeRef } from '../model/probe.ts';
import { targetOf } from '../model/target-view.ts';
import { isProbeTimer, type Timer } from '../model/timer.ts';
import { isIdle } from '../progress/duty.ts';
import { NEW_DEVICE } from '../progress/memory.ts';
import { type FoodScene, foodScene, pitScene, probesInUse, type Stage } from '../progress/scenes.ts';
import { isFrozen } from '../signal/frozen.ts';
import { NO_SUBJECT, type Subject } from './alert.ts';
import type { Case } from './alert-book.ts';

// The subjects of a running cook, as the alert book judges them.

/** Two thermometers of one model have one name until the user renames them. */
function deviceNameIn({ members }: Cook, address: string): string | null {
  const name = members.find((member) => member.address === address)?.name ?? null;
  const hasTwin = members.some((other) => other.address !== address && other.name === name);
  return name !== null && hasTwin ? `${name} ${address.slice(-5)}` : name;
}

function onDevice(cook: Cook, address: string): Subject {
  return { ...NO_SUBJECT, cookId: cook.id, address, deviceName: deviceNameIn(cook, address) };
}

function onProbe(cook: Cook, probe: ProbeRef | undefined, name: string | null): Subject {
  if (!probe) return { ...NO_SUBJECT, cookId: cook.id, label: name };
  const [label, target] = [name ?? probeNameOf(cook, probe), targetOf(cook, probe) ?? null];
  return { ...onDevice(cook, probe.address), probeIndex: probe.probeIndex, label, target };
}

export function foodCase(stage: Stage, food: Food, outlookOf: (scene: FoodScene) => Outlook | null): Case<'food'> {
  const { cook } = stage;
  const scene = foodScene(stage, food);
  const { probes, rawCelsius } = scene.signal;
  const hasFrozenProbe =
    scene.memory.cooledFrom !== null && probes.some(({ probe }) => isFrozen(probesInUse(stage, probe.address)));
  return {
    kind: 'food',
    id: food.id,
    isRead: rawCelsius !== null,
    isIdle: isIdle(cook),
    celsius: rawCelsius,
    scene: Object.assign(scene, { outlook: () => outlookOf(scene), isFrozen: hasFrozenProbe }),
    describe: ({ probe = probes[0]?.probe }) => ({ ...onProbe(cook, probe, food.name), foodId: food.id }),
  };
}

export function pitCase(stage: Stage, pit: Pit): Case<'pit'> {
  const scene = pitScene(stage, pit);
  const { celsius } = scene.signal;
  return {
    kind: 'pit',
    id: pit.id,
    scene,
    isRead: celsius !== null,
    isIdle: isIdle(stage.cook),
    celsius,
    describe: () => ({ ...onProbe(stage.cook, pit.probe, pit.name), pitId: pit.id }),
  };
}

export function deviceCase(stage: Stage, address: string, graceMs: number, reading: Reading | null): Case<'device'> {
  const { cook, now, timeOfDay, isLoading, links } = stage;
  const memory = stage.memory.devices[address] ?? NEW_DEVICE;
  const [probes, missedSince] = [probesInUse(stage, address), links.missedSince(address)];
  return {
    kind: 'device',
    id: address,
    isRead: missedSince === null,
    isIdle: isIdle(cook),
    celsius: null,
    scene: {
      cook,
      now,
      timeOfDay,
      isLoading,
      address,
      memory,
      reading,
      missedSince,
      graceMs,
      probes,
      isFrozen: !isLoading && isFrozen(probes),
    },
    describe: () => onDevice(cook, address),
  };
}

export function timerCase(stage: Stage, timer: Timer): Case<'timer'> {
  const { cook, now, timeOfDay, isLoading } = stage;
  const probe = isProbeTimer(timer) ? timer : undefined;
  const foodName = cook.foods.find(({ id }) => id === timer.foodId)?.name;
  const ownName = [timer.name, foodName && timer.name ? `(${foodName})` : foodName].filter(Boolean).join(' ');
  const name = ownName || (probe ? labelOf(cook, probe) : null);
  return {
    kind: 'timer',
    id: timer.id,
    isRead: true,
    isIdle: isIdle(cook),
    celsius: null,
    scene: { cook, now, timeOfDay, isLoading, timer },
    describe: () => ({ ...onProbe(cook, probe, name), timerId: timer.id, foodId: timer.foodId }),
  };
}

export const cookCase = (stage: Stage): Case<'cook'> => ({
  kind: 'cook',
  id: '',
  scene: stage,
  isRead: true,
  isIdle: isIdle(stage.cook),
  celsius: null,
  describe: () => ({ ...NO_SUBJECT, cookId: stage.cook.id, label: stage.cook.name }),
});
