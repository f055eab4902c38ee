import type { Clock } from '../common/clock.ts';
import type { Model } from '../devices/model.ts';
import type { SceneSource } from './scene.ts';

export interface EmulatorOptions {
  readonly address: string;
  readonly scene: SceneSource;
  /** A model id of the emulator's family. */
  readonly model?: string;
}

/** For an emulator that sends by itself while it is connected. */
export interface TimedEmulatorOptions extends EmulatorOptions {
  readonly clock: Clock;
}

export function modelCalled<M extends Model>(id: string, models: readonly M[]): M {
  const found = models.find((model) => model.id === id);
  if (!found) throw new Error(`No model is called ${id}; there are ${models.map((model) => model.id).join(', ')}`);
  return found;
}
