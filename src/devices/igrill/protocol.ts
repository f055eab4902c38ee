import type { Model } from '../model.ts';

const authUuid = (n: number): string => `64ac000${n}-4a4b-4b58-9f37-94d3c52ffdf7`;
const thermometerUuid = (n: number): string => `06ef000${n.toString(16)}-2e06-4b79-9e33-fce2c42805ec`;

export const IGRILL = {
  authService: authUuid(0),
  firmware: authUuid(1),
  challenge: authUuid(2),
  deviceChallenge: authUuid(3),
  response: authUuid(4),
  configuration: thermometerUuid(1),
  probe: (index: number): string => thermometerUuid(2 * index),
  threshold: (index: number): string => thermometerUuid(2 * index + 1),
  ambient: thermometerUuid(10),
  propaneService: 'f5d40000-3548-4c22-9947-f3673fce3cd9',
  propane: 'f5d40001-3548-4c22-9947-f3673fce3cd9',
  heatingService: '6c910000-58dc-41c7-943f-518b278ceaaa',
  heating: '6c91000a-58dc-41c7-943f-518b278ceaaa',
  /** An empty socket, and also a threshold that is off. */
  nothing: -2000,
  celsiusBit: 0x80,
  /** Where things lie in the configuration's five bytes. */
  configurationAt: { unit: 0, acknowledged: 2 },
} as const;

export interface IgrillModel extends Model {
  readonly service: string;
  readonly advertisedName: RegExp;
}

type ModelRow = [id: string, name: string, probes: number, service: string, advertisedName: RegExp, extras: string[]];

const MODEL_ROWS: ModelRow[] = [
  ['igrill_mini', 'iGrill mini', 1, '63c70000-4a82-4261-95ff-92cf32477861', /^igrill.mini(?!_2)/i, ['battery']],
  ['igrill_miniv2', 'iGrill mini V2', 1, '9d610c43-ae1d-41a9-9b09-3c7ecd5c6035', /^igrill.mini_2/i, ['battery']],
  ['igrill_v2', 'iGrill V2', 4, 'a5c50000-f186-4bd6-97f2-7ebacba0d708', /^igrill.v2(?!02)/i, ['battery']],
  ['igrill_v202', 'iGrill V202', 4, 'ada7590f-2e6d-469e-8f7b-1822b386a5e9', /^igrill.v202/i, ['battery']],
  ['igrill_v3', 'iGrill V3', 4, '6e910000-58dc-41c7-943f-518b278cea88', /^igrill.v3/i, ['battery', 'propane']],
  ['idevices_kitchen', 'iDevices Kitchen', 2, '19450000-9b05-40bb-80d8-7c85840aec34', /^kt$/i, ['battery']],
  [
    'idevices_kitchen_mini',
    'iDevices Kitchen mini',
    1,
    '38e70000-43bf-4afa-8170-e45548b5205b',
    /^kt_mini/i,
    ['battery'],
  ],
  ['pulse_1000', 'Pulse 1000', 2, '7e920000-68dc-41c7-943f-518b278cea87', /^pulse.1000/i, ['ambient', 'heating']],
  ['pulse_2000', 'Pulse 2000', 4, '7e920000-68dc-41c7-943f-518b278cea88', /^pulse.2000/i, ['heating']],
];
const SINGLE_SOURCE = ['idevices_kitchen_mini', 'pulse_1000'];

export const IGRILL_MODELS: readonly IgrillModel[] = MODEL_ROWS.map(
  ([id, name, probes, service, advertisedName, extras]) => {
    const evidence = SINGLE_SOURCE.includes(id) ? 'single-source' : 'confirmed';
    return { id, name, probes, service, advertisedName, extras, evidence };
  },
);
