import { HOUR, MINUTE } from './time.ts';

// What food, a pit and a tank of propane do in one cook.

export const PIT_RANGE = { low: 105, high: 130 };
const PIT_CELSIUS = 116;
const FRIDGE_CELSIUS = 6;
/** How far a pit that dies or flares gets from where it was. */
const WIDEST_DRIFT = 30;
/** °C a second. A faster fall looks like an open lid for a while. */
export const FASTEST_DYING = -0.1;

/** Food that passes its target at `doneAt`, or stops just short of it and must never be called done. */
export function foodOf(roll, doneAt) {
  const stalls = doneAt > 5 * HOUR;
  const target = stalls ? roll.between(88, 95) : roll.between(54, 80);
  const hottest = roll.chance(0.25) ? target - 2 : target + 3;
  const curve = (stalls ? stallingCurve : steadyCurve)(roll, target, doneAt);
  return { target, doneAt, celsiusAt: (second) => Math.min(curve(second), hottest) };
}

function steadyCurve(roll, target, doneAt) {
  const risePerSecond = Math.min(roll.between(10, 25) / 1000, (target - FRIDGE_CELSIUS) / doneAt);
  return (second) => target + (second - doneAt) * risePerSecond;
}

/** A brisket slows down to a plateau, stays there for hours, and then climbs again. */
function stallingCurve(roll, target, doneAt) {
  const plateau = roll.between(66, 74);
  const [from, to] = [roll.between(25, 35), roll.between(60, 75)].map((percent) => (doneAt * percent) / 100);
  return (second) =>
    second < to
      ? plateau - (plateau - FRIDGE_CELSIUS) * Math.max(1 - second / from, 0) ** 2
      : plateau + ((target - plateau) * (second - to)) / (doneAt - to);
}

/** A pit that swings a little. In each of `parts` equal parts of the cook it may die, flare or have its lid lifted. */
export function pitOf(roll, length, parts) {
  const partLength = Math.floor(length / parts);
  const upsets = Array.from({ length: parts }, (_, part) => {
    const from = part * partLength + roll.between(1, partLength / 2);
    if (roll.chance(0.15)) return { rate: -0.4, from, to: from + roll.between(30, 90) };
    const rate = roll.pick([0, -0.07, -0.07, -0.2, 0.2, partLength > HOUR ? -0.01 : -0.07]);
    return { rate, from, to: from + roll.between(150, Math.min(partLength, HOUR)) };
  }).filter(({ rate }) => rate !== 0);
  const swingSeconds = roll.between(15, 40) * MINUTE;

  function celsiusAt(second) {
    let celsius = PIT_CELSIUS + 2 * Math.sin((2 * Math.PI * second) / swingSeconds);
    for (const { rate, from, to } of upsets) {
      const away = Math.min(Math.max(Math.min(second, to) - from, 0) * Math.abs(rate), WIDEST_DRIFT);
      celsius += Math.sign(rate) * Math.max(away - Math.max(second - to, 0) * Math.abs(rate), 0);
    }
    return celsius;
  }
  return { upsets, celsiusAt };
}

/** Percent by second. The scale counts in quarters and flickers between two. A grill without one reads 0. */
export function propaneOf(roll, lowAt) {
  if (roll.chance(0.2)) return () => 0;
  return (second) => (second < lowAt || (second - lowAt) % 150 >= 120 ? 50 : 25);
}
