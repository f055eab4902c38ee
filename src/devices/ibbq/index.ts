// Inkbird IBT, EasyBBQ, Tenergy Solis and other units named iBBQ or xBBQ. Sources are credited in docs/devices.md.
import type { Family } from '../family.ts';
import { IbbqDecoder, identify } from './decoder.ts';
import { IbbqDriver } from './driver.ts';
import { IBBQ, IBBQ_MODELS } from './protocol.ts';

export const ibbq: Family = {
  id: 'ibbq',
  vendor: 'Inkbird',
  kind: 'thermometer',
  models: IBBQ_MODELS,
  identify,
  characteristics: [IBBQ.readings, IBBQ.replies],
  createDecoder: () => new IbbqDecoder(),
  connection: { optional: true, alarm: 'on', createDriver: (context) => new IbbqDriver(context) },
};
