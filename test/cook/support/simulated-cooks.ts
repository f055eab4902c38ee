/**
 * Cooks from physics that the forecast does not share: conduction through a slab, cylinder or ball in twelve shells,
 * Antoine's vapour pressure, a crust that grows as the food dries, and a pit that wanders.
 */

export interface Row {
  seconds: number;
  meat: number | null;
  pit: number | null;
}

export interface Recipe {
  /** 0 for a slab, 1 for a cylinder, 2 for a ball. */
  shape: number;
  radiusMm: number;
  startC: number;
  pitC: number;
  targetC: number;
  /** W/m²K. */
  transfer: number;
  /** How freely the surface gives off water; 0 in a bag. */
  wet: number;
  /** The litres a square metre that it takes to slow evaporation to a third. */
  crust?: number;
  wrapAtC?: number;
  /** Taken off the heat at this core temperature, and left in the room. */
  pullAtC?: number;
  wanderC?: number;
  /** The probe's distance from the centre, as a share of the radius. */
  offCentre?: number;
  everySeconds?: number;
  stepC?: number;
  noPit?: boolean;
  seed?: number;
}

function seeded(seed: number) {
  let state = Math.imul(seed + 1, 2654435761) >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

const SHELLS = 12;
const [CONDUCTIVITY, HEAT_CAPACITY, LATENT_HEAT] = [0.46, 3.6e6, 2.3e6];
const vapourKpa = (celsius: number) => 0.1333 * 10 ** (8.07131 - 1730.63 / (233.426 + celsius));

export function simulate(recipe: Recipe) {
  const { shape, targetC, transfer, crust = 8, wanderC = 0, everySeconds = 30, stepC = 0.1 } = recipe;
  const random = seeded(recipe.seed ?? 0);
  const width = recipe.radiusMm / 1000 / SHELLS;
  const area = Array.from({ length: SHELLS + 1 }, (_, edge) => (edge / SHELLS) ** shape);
  const capacity = area.map((_, shell) => HEAT_CAPACITY * width * ((shell + 0.5) / SHELLS) ** shape);
  const stable = (HEAT_CAPACITY * width) / ((6 * CONDUCTIVITY) / width + 8 * Math.min(transfer, 100));
  const substeps = Math.ceil(10 / stable);
  const dt = 10 / substeps;
  const shells = new Array(SHELLS).fill(recipe.startC);
  const probe = Math.floor((recipe.offCentre ?? 0) * SHELLS);
  const rows: Row[] = [];
  let [lost, wander, peakC] = [0, 0, -Infinity];
  let [finishSeconds, wrapSeconds, pullSeconds]: (number | null)[] = [null, null, null];

  for (let seconds = 0; seconds <= 30 * 3600; seconds += 10) {
    const core = shells[probe];
    if (core >= (recipe.wrapAtC ?? Infinity)) wrapSeconds ??= seconds;
    if (core >= (recipe.pullAtC ?? Infinity)) pullSeconds ??= seconds;
    peakC = Math.max(peakC, core);
    wander += -wander / 180 + wanderC * (random() - 0.5) * 0.365;
    const pit = pullSeconds === null ? recipe.pitC + wander : 22;
    if (seconds % everySeconds === 0) {
      const meat = Math.round(core / stepC) * stepC;
      rows.push({ seconds, meat, pit: recipe.noPit ? null : Math.round(pit * 10) / 10 });
      if (meat >= targetC) finishSeconds ??= seconds;
      if (pullSeconds === null ? finishSeconds !== null : core < peakC - 3) break;
    }
    for (let substep = 0; substep < substeps; substep++) {
      const surface = shells[SHELLS - 1];
      const h = pullSeconds === null ? transfer : 8;
      const open = recipe.wet * Math.exp(-lost / crust) * (wrapSeconds === null ? 1 : 0.12);
      // The Lewis relation, with half of the heat arriving by convection.
      const evaporation = open * (h / 2) * 15 * Math.max(0, vapourKpa(Math.min(surface, 100)) - 5);
      lost += (evaporation / LATENT_HEAT) * dt;
      let inflow = (pit - surface) / (1 / h + width / 2 / CONDUCTIVITY) - evaporation;
      for (let shell = SHELLS - 1; shell >= 0; shell--) {
        const outflow = shell > 0 ? (area[shell] * CONDUCTIVITY * (shells[shell] - shells[shell - 1])) / width : 0;
        shells[shell] = Math.min(100, shells[shell] + ((inflow - outflow) * dt) / capacity[shell]);
        inflow = outflow;
      }
    }
  }
  return { rows, targetC, finishSeconds, wrapSeconds, pullSeconds, peakC };
}

export const RECIPES = {
  brisket: { shape: 0, radiusMm: 35, startC: 5, pitC: 115, targetC: 93, transfer: 14, wet: 0.25, crust: 4 },
  shoulder: { shape: 2, radiusMm: 80, startC: 5, pitC: 125, targetC: 95, transfer: 14, wet: 0.25, wrapAtC: 72 },
  ribs: { shape: 0, radiusMm: 15, startC: 8, pitC: 125, targetC: 90, transfer: 14, wet: 0.25, crust: 2 },
  turkey: { shape: 2, radiusMm: 75, startC: 5, pitC: 165, targetC: 74, transfer: 18, wet: 0.15 },
  loin: { shape: 1, radiusMm: 40, startC: 6, pitC: 150, targetC: 63, transfer: 18, wet: 0.25 },
  reverseSear: { shape: 0, radiusMm: 22, startC: 8, pitC: 110, targetC: 50, transfer: 14, wet: 0.25 },
  steak: { shape: 0, radiusMm: 14, startC: 15, pitC: 240, targetC: 54, transfer: 45, wet: 0.15 },
  bath: { shape: 0, radiusMm: 18, startC: 6, pitC: 57, targetC: 55, transfer: 300, wet: 0 },
} satisfies Record<string, Recipe>;

/** One recipe with another size, pit, probe and logger. */
export function variation(recipe: Recipe, seed: number): Recipe {
  const random = seeded(seed);
  const about = (value: number, share: number) => value * (1 + share * (2 * random() - 1));
  const inAir = recipe.wet > 0;
  return {
    ...recipe,
    seed,
    radiusMm: about(recipe.radiusMm, 0.3),
    transfer: about(recipe.transfer, 0.3),
    wet: about(recipe.wet, 0.5),
    pitC: about(recipe.pitC, inAir ? 0.08 : 0.01),
    wanderC: inAir ? about(5, 0.8) : 0.1,
    offCentre: random() * 0.5,
    stepC: random() < 0.4 ? 1 : 0.1,
    everySeconds: recipe.radiusMm < 20 || random() < 0.6 ? 10 : 120,
    noPit: inAir && random() < 0.3,
  };
}
