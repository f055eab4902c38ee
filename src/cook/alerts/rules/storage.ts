import type { Rules } from '../rule.ts';

const CANNOT_WRITE = ['disk_full', 'write_failed', 'database_damaged'];

export const storageFailing: Rules = {
  system: ({ storage }) => (CANNOT_WRITE.includes(storage) ? {} : storage === 'database_busy' ? 'unknown' : 'passed'),
};

/** A damaged file was set aside. That holds until the user has said that they know. */
export const storageDamaged: Rules = {
  system({ storage }) {
    if (storage === 'database_rescued') return { occasion: storage };
    if (storage === 'database_replaced') return { occasion: storage, severity: 'urgent', wording: 'cook_lost' };
    return storage === 'ok' || storage === 'in_memory' ? 'irrelevant' : 'unknown';
  },
};
