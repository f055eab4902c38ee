import { redraw } from '../ui/sheet.ts';

/** A handler that sets one field of a draft. */
export const changing =
  <Draft, Key extends keyof Draft>(draft: Draft, key: Key) =>
  (value: Draft[Key]): void => {
    draft[key] = value;
    redraw();
  };

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Only these are sent, so that a save does not undo what another phone changed while the sheet was open. */
export const changedFields = <Fields extends object>(before: Fields, after: Fields): Partial<Fields> =>
  Object.fromEntries(
    Object.entries(after).filter(([key, value]) => !isSame(before[key as keyof Fields], value)),
  ) as Partial<Fields>;
