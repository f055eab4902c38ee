import english from './en.json' with { type: 'json' };

/** Bundled with the program, since it stands in for any text that another language lacks. */
export const ENGLISH = english;
