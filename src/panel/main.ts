import { SECOND } from '../common/clock.ts';
import { loadFirstTexts } from './core/language.ts';
import { live } from './core/live.ts';
import { followTheme } from './core/theme.ts';
import { App } from './shell/app.ts';
import { soundAlarms } from './shell/sound.ts';

const RETRY_MS = 2 * SECOND;

/** Nothing can be drawn without texts, so until they arrive `index.html` has a notice of its own. */
async function start(): Promise<void> {
  const notice = document.getElementById('no-texts');
  try {
    await loadFirstTexts();
  } catch {
    notice?.removeAttribute('hidden');
    setTimeout(start, RETRY_MS);
    return;
  }
  notice?.replaceWith(new App());
  live.start();
}

followTheme();
soundAlarms();
void start();
