import { FrameReader, frameSchema } from '../../src/devices/frames.ts';

/** What `pitwatch decode` makes of the last of these frames, which all come from one address unless they say. */
export function decoded(...frames) {
  const reader = new FrameReader();
  return frames.map((frame) => reader.read(frameSchema.parse({ address: '11:22:33:44:55:66', ...frame }))).at(-1);
}

export const valuesOf = (...frames) => decoded(...frames).values;
