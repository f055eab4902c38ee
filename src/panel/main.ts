import { chooseLanguage } from './core/language.ts';
import { live } from './core/live.ts';
import { followTheme } from './core/theme.ts';
import { soundAlarms } from './shell/sound.ts';
import './shell/app.ts';

chooseLanguage();
followTheme();
soundAlarms();
live.start();
