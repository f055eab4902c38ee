import { type BeaconFormat, manufacturerEntry } from './beacon.ts';

export const beewi: BeaconFormat = {
  id: 'beewi',
  type: 'BeeWi Smart Door',
  read(advertisement) {
    const data = manufacturerEntry(advertisement, '0d00080c', (length) => length === 7);
    if (!data) return null;
    return {
      leaves: [
        ['Status', String(data[4])],
        ['Battery', String(data[6])],
      ],
    };
  },
};
