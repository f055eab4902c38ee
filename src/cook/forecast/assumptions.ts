/** What the forecast believes before it has seen a reading. The benchmark varies these. */
export const ASSUMPTIONS = {
  /** Fresh food levels off here in a pit of 115 °C. */
  stallCelsius: 69,
  /** The core's lag behind the outer layer, as a share of the heating time. */
  lagShare: 0.2,
  /** The water that can evaporate, as the degrees by which it would cool the food: about a sixth of its weight. */
  waterCelsius: 100,
  /** How long a cook watches a stall before wrapping or turning up the heat, in heating times. */
  patience: 0.5,
};
export type Assumptions = typeof ASSUMPTIONS;

/** A kind of cooking. */
export interface Style {
  readonly usualPit: number;
  /** A pit outside these limits tends to be brought back towards them. */
  readonly pitLimits: readonly [low: number, high: number];
  /** As a share of the pit's height over the room. */
  readonly pitSpread: number;
  readonly heatingSeconds: number;
  /** Of the logarithm. */
  readonly heatingSpread: number;
  /** Cooked far past the stall, for tenderness. */
  readonly slow: boolean;
}

const BARBECUE: Style = {
  usualPit: 125,
  pitLimits: [125, 150],
  pitSpread: 0.15,
  heatingSeconds: 12_000,
  heatingSpread: 0.8,
  slow: true,
};
const RIBS: Style = { ...BARBECUE, heatingSeconds: 5000 };
const ROAST: Style = {
  usualPit: 160,
  pitLimits: [110, 180],
  pitSpread: 0.28,
  heatingSeconds: 7000,
  heatingSpread: 1.5,
  slow: false,
};
const SMALL_CUT: Style = { ...ROAST, usualPit: 180, pitLimits: [110, 300], heatingSeconds: 2500, heatingSpread: 1 };

const STYLE_OF_PRESET = new Map([
  ['brisket', BARBECUE],
  ['pulled_pork', BARBECUE],
  ['pork_ribs', RIBS],
  ['ribs_321', RIBS],
  ['ground_meat', SMALL_CUT],
  ['duck_medium_rare', SMALL_CUT],
  ['salmon_medium', SMALL_CUT],
]);

/** Nothing but collagen needs more than this. */
const BARBECUE_FROM = 84;

export const styleOf = (targetCelsius: number, presetId: string | null): Style =>
  STYLE_OF_PRESET.get(presetId ?? '') ?? (targetCelsius >= BARBECUE_FROM ? BARBECUE : ROAST);
