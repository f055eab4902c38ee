export const misses: string[] = [];

export const heading = (text) => console.log(`\n${text}`);

/** One line of the table. With `max`, it says whether that target was met. */
export function report(measure, value, unit, max?) {
  const met = max === undefined || value <= max;
  if (!met) misses.push(measure);
  const figure = `${Number(value.toPrecision(3))} ${unit}`;
  console.log(
    `  ${measure.padEnd(58)} ${figure.padStart(14)}${max === undefined ? '' : `   ${met ? 'within' : 'MISSES'} ${max}`}`,
  );
}

export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

export async function timed(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

export async function medianOf(runs, measure) {
  const values = [];
  for (let run = 0; run < runs; run++) values.push(await measure());
  return percentile(values, 0.5);
}
