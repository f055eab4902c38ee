import { translatorFor } from '../locales/catalogue.ts';

const { LC_ALL, LC_MESSAGES, LANG } = process.env;

/** The first variable that is set decides, as POSIX has it; `C` gets English. */
export const LOCALE = LC_ALL || LC_MESSAGES || LANG || 'en';

/** Words the command line's output. */
export const t = translatorFor({ language: LOCALE });
