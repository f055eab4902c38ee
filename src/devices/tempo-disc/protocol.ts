import type { DeviceLog } from '../command.ts';
import type { Model } from '../model.ts';

/** The vendor's booklet has the two characteristics the wrong way round. */
export const TEMPO_DISC = {
  companyId: 0x0133,
  service: '6e400001-b5a3-f393-e0a9-e50e24dcca9e',
  commands: '6e400002-b5a3-f393-e0a9-e50e24dcca9e',
  replies: '6e400003-b5a3-f393-e0a9-e50e24dcca9e',
  logHeaderEnd: 0x3a,
  /** Twice, in place of a value. */
  seriesEnd: 0x2c,
  logEnd: 0x2e,
} as const;

export type SeriesName = DeviceLog['series'][number]['name'];

export interface TempoDiscModel extends Model {
  /** The vendor calls it a version, but it names the product. */
  readonly version: number;
  /** What it measures, in the order of both its advertisement and its log. */
  readonly series: readonly SeriesName[];
  /** The 16-bit values at the start of its scan response. */
  readonly statistics: readonly string[];
  /** In bytes, without the company id. */
  readonly scanResponseLength: number;
}

const both = (...kinds: string[]): string[] => kinds.flatMap((kind) => [`${kind}Temperature`, `${kind}Humidity`]);
const EVER = both('highest', 'lowest');
const DAY = both('dayHigh', 'dayLow', 'dayMean');
const DAY_WITH_DEW_POINT = ['dayHigh', 'dayLow', 'dayMean'].flatMap((kind) => [...both(kind), `${kind}DewPoint`]);

export const TEMPO_DISC_MODELS: readonly TempoDiscModel[] = [
  {
    id: 'tempo_disc_13',
    name: 'Tempo Disc T (13)',
    version: 13,
    probes: 1,
    extras: ['battery', 'log'],
    evidence: 'confirmed',
    series: ['temperature'],
    statistics: [],
    scanResponseLength: 25,
  },
  {
    id: 'tempo_disc_22',
    name: 'Tempo Disc THD (22)',
    version: 22,
    probes: 1,
    extras: ['humidity', 'dew point', 'battery', 'log'],
    evidence: 'single-source',
    series: ['temperature', 'humidity', 'dewPoint'],
    statistics: [...EVER, ...DAY_WITH_DEW_POINT],
    scanResponseLength: 26,
  },
  {
    id: 'tempo_disc_23',
    name: 'Tempo Disc THD (23)',
    version: 23,
    probes: 1,
    extras: ['humidity', 'dew point', 'battery', 'log'],
    evidence: 'confirmed',
    series: ['temperature', 'humidity', 'dewPoint'],
    statistics: [...EVER, ...DAY],
    scanResponseLength: 25,
  },
  {
    id: 'tempo_disc_27',
    name: 'Tempo Disc THP (27)',
    version: 27,
    probes: 1,
    extras: ['humidity', 'pressure', 'battery', 'log'],
    evidence: 'single-source',
    series: ['temperature', 'humidity', 'pressure'],
    statistics: ['dayHighPressure', 'dayMeanPressure', 'dayLowPressure', 'altitude', ...DAY],
    scanResponseLength: 25,
  },
];

export const tempoDiscModel = (model: Model | null | undefined): TempoDiscModel | undefined =>
  TEMPO_DISC_MODELS.find(({ id }) => id === model?.id);

/** A disc whose model is not known is taken for the common one. */
export const seriesOf = (model: Model | null | undefined): readonly SeriesName[] =>
  tempoDiscModel(model)?.series ?? ['temperature', 'humidity', 'dewPoint'];
