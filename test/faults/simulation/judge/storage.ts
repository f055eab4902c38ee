/** Every reading that was broadcast is in the export of the ended cook, and every long silence is a gap. */
export function judgeStorage(story, check) {
  for (const device of story.plan.devices) {
    judgeReadings(story, device, check);
    judgeGaps(story, device, check);
  }
}

function judgeReadings(story, { address }, check) {
  const unclaimed = new Map();
  for (const row of story.record.stored.readings.filter((row) => row.address === address)) {
    const key = `${row.recorded_at} ${row.probe_index} ${row.temperature}`;
    unclaimed.set(key, (unclaimed.get(key) ?? 0) + 1);
  }
  const claim = (key) => unclaimed.set(key, (unclaimed.get(key) ?? 0) - 1).get(key) >= 0;
  for (const { second, last_update: at, probes, ambient } of story.readings.get(address)) {
    const isStored = [...probes, ...ambient].every(({ index, temperature }) => claim(`${at} ${index} ${temperature}`));
    check('stored readings', 'lost', isStored, second, () => `the reading of ${address} at ${at} is not stored`);
  }
}

function judgeGaps(story, { address, staleAfter }, check) {
  const gaps = story.record.stored.gaps.filter((gap) => gap.address === address);
  const readings = story.readings.get(address);
  for (const [place, { second, last_update: at }] of readings.entries()) {
    if (place === 0 || second - readings[place - 1].second <= staleAfter + 2 * story.plan.poll) continue;
    // A gap that the clock was set back in ends where it began.
    const isGap = gaps.some((gap) => gap.to === at || (gap.to === gap.from && gap.to > at));
    check('stored gaps', 'lost', isGap, second, () => `the silence of ${address} until ${at} is not stored as a gap`);
  }
}
