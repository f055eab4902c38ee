import { VirtualClock } from '../../src/common/virtual-clock.ts';
import { VirtualRadio } from '../../src/radio/virtual.ts';
import { radioContract } from './contract.ts';

const PATIENCE_SECONDS = 60;

radioContract(async () => {
  const clock = new VirtualClock(0);
  const radio = new VirtualRadio(clock);
  const until = async (check) => {
    for (let second = 0; second < PATIENCE_SECONDS; second++) {
      try {
        return await check();
      } catch {
        await clock.advance(1000);
      }
    }
    return check();
  };
  return { radio, air: radio, until };
});
