import { readFileSync } from 'node:fs';
import { samplesOfTable } from '../../../src/cli/replay.ts';
import { hasShared, readSharedJson, sharedPath } from '../../support/shared.ts';

/** None where ../shared is absent. */
export function recordedCooks(folder = 'cooks') {
  return (hasShared ? readSharedJson(`${folder}/index.json`).cooks : []).map((cook) => ({
    name: cook.file.replace('.csv', ''),
    author: cook.source.repo,
    stalls: cook.kind === 'stall',
    targetC: cook.target_c,
    finishSeconds: cook.seconds_to_target,
    rows: [...samplesOfTable(readFileSync(sharedPath(`${folder}/${cook.file}`), 'utf8'))],
  }));
}

/** With the four long ones, which the forecast was not fitted on. */
export const allRecordedCooks = () => [...recordedCooks(), ...recordedCooks('cooks/long')];
