import { translatorFor } from '../locales/catalogue.ts';

const { LC_ALL, LC_MESSAGES, LANG } = process.env;

/** Words the command line's output. The first variable that is set decides, as POSIX has it; `C` gets English. */
export const t = translatorFor({ language: LC_ALL || LC_MESSAGES || LANG || 'en' });
