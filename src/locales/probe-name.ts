import { type Message, msg } from './message.ts';

/** Ambient sensors are numbered from here, after any socket. */
const FIRST_AMBIENT = 101;

/** The name of a probe that the user has not named. */
export function probeName(index: number): Message {
  if (index < FIRST_AMBIENT) return msg('probe.numbered', { index });
  if (index === FIRST_AMBIENT) return msg('probe.ambient');
  return msg('probe.ambientNumbered', { index: index - FIRST_AMBIENT + 1 });
}
