import { readFileSync } from 'node:fs';
import { samplesOfTable } from '../../../src/cli/replay.ts';
import { hasShared, readSharedJson, sharedPath } from '../../support/shared.ts';

/** None where ../shared is absent. */
export function recordedCooks() {
  return (hasShared ? readSharedJson('cooks/index.json').cooks : []).map((cook) => ({
    name: cook.file.replace('.csv', ''),
    author: cook.source.repo,
    stalls: cook.kind === 'stall',
    targetC: cook.target_c,
    finishSeconds: cook.seconds_to_target,
    rows: [...samplesOfTable(readFileSync(sharedPath(`cooks/${cook.file}`), 'utf8'))],
  }));
}
