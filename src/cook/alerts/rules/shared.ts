import { celsiusOf, type Food } from '../../model/food.ts';
import type { Pit } from '../../model/pit.ts';
import type { ProbeRef } from '../../model/probe.ts';
import type { Step } from '../../model/step.ts';
import { isLidOpen } from '../../progress/lid.ts';
import type { PitScene } from '../../progress/scenes.ts';
import type { Details } from '../rule.ts';

/** A pit that is too cold and the food in it that cools are one trouble. */
export const fireOf = (pit: Pick<Pit, 'id'> | null): string => `fire ${pit?.id ?? ''}`;
/** So are a probe that is out of its food and the same probe unplugged. */
export const blindnessOf = ({ address, probeIndex }: ProbeRef): string => `probe ${address} ${probeIndex}`;
export const holdOf = ({ id }: Food): string => `hold ${id}`;

export const buttonFor = (step: Step | undefined): Details =>
  step ? { step: { id: step.id, action: step.action, text: step.text } } : {};

export function limitsOfPit(pit: Pit): Details {
  const [low, high] = [celsiusOf(pit, pit.low), celsiusOf(pit, pit.high)];
  return { ...(low !== null && { low }), ...(high !== null && { high }) };
}

/** How far a pit is under `limit`. Unknown while the lid is open, as when the cook is adding fuel. */
export function depthUnder(limit: number, { signal, now, isDisturbed }: PitScene): number | undefined {
  return signal.celsius === null || isDisturbed || isLidOpen(signal.all, null, now)
    ? undefined
    : limit - signal.celsius;
}
