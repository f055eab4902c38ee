import { HOUR, MINUTE } from './time.ts';

// What is cooked. A piece's `seconds` is its time constant, and temperatures are °C.

const HOLD_ABOVE = 60;

function steaks(roll) {
  const piece = () => ({ name: 'Steak', target: roll.between(52, 63), seconds: roll.between(25, 55) * MINUTE });
  const chicken = () => ({ name: 'Chicken', target: 74, seconds: roll.between(30, 50) * MINUTE });
  return { setPoint: roll.between(180, 240), piece: () => (roll.chance(0.3) ? chicken() : piece()), batches: true };
}

function roast(roll) {
  const piece = (name, target, least, most, rest = {}) => ({
    ...{ name, target, seconds: roll.between(least, most) * MINUTE, ...rest },
  });
  const sear = { step: { action: 'sear', celsius: 46, setPoint: 280 } };
  return roll.pick([
    { setPoint: roll.between(150, 180), piece: () => piece('Chicken', 74, 70, 130) },
    { setPoint: roll.between(135, 165), piece: () => piece('Pork loin', 63, 70, 130) },
    { setPoint: roll.between(107, 125), piece: () => piece('Rib eye', 57, 60, 100, sear) },
    { setPoint: roll.between(96, 110), piece: () => piece('Salmon', 63, 35, 60) },
  ]);
}

const stalling = (name, hours, stallHours) => (roll) => {
  const setPoint = roll.between(107, 130);
  function piece() {
    const plateau = roll.between(66, 74);
    return {
      ...{ name, target: roll.between(90, 95), seconds: roll.between(hours[0] * HOUR, hours[1] * HOUR) },
      stall: {
        plateau,
        heatGap: setPoint - plateau,
        seconds: roll.between(stallHours[0] * HOUR, stallHours[1] * HOUR),
      },
      step: roll.chance(0.6) ? { action: 'wrap', celsius: roll.pick([plateau - 2, 74]) } : null,
      hold: roll.chance(0.6) ? { above: HOLD_ABOVE, seconds: roll.between(HOUR, hours[1] * HOUR) } : null,
      coolerSeconds: roll.between(hours[0] * HOUR, 2 * hours[1] * HOUR) / 1.5,
    };
  }
  return { setPoint, piece };
};

/**
 * A seed is of the first kind whose `every` divides it, so that any run of seeds has its share of each. `patience` is
 * how long the cook leaves a trouble that no alarm has brought them to. Long cooks are read seldom, to save time.
 */
export const KINDS = [
  { name: 'overnight', every: 25, menu: stalling('Brisket', [3, 4.5], [2, 4]), patience: 3 * HOUR, poll: 60 },
  { name: 'afternoon', every: 12, menu: stalling('Beef ribs', [1, 1.5], [0.5, 1]), patience: 2 * HOUR, poll: 60 },
  { name: 'roast', every: 3, menu: roast, patience: HOUR, poll: 60 },
  { name: 'quick', every: 1, menu: steaks, patience: 12 * MINUTE, poll: 30 },
];
