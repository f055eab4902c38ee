// Makes the pictures of docs/home-assistant.md: npm run build && npx tsx test/system/home-assistant/screenshots.ts
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { Household } from './household.ts';

const IMAGES = join(import.meta.dirname, '../../../docs/images');

const home = new Household();
const browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
try {
  await home.setUp();
  const { core } = home;
  const page = await browser.newPage({ viewport: { width: 1200, height: 1000 } });
  // Core would fetch the logos of brands from the internet.
  await page.route(
    (url) => url.origin !== core.url || url.pathname.startsWith('/api/brands/'),
    (route) => route.abort(),
  );
  const tokens = { hassUrl: core.url, clientId: `${core.url}/`, access_token: core.token, expires: 2 ** 50 };
  await page.addInitScript((stored) => {
    localStorage.setItem('hassTokens', stored);
    localStorage.setItem('dockedSidebar', '"always_hidden"');
  }, JSON.stringify(tokens));

  const shoot = async (path, text, file) => {
    await page.goto(core.url + path);
    await page.getByText(text).first().waitFor();
    await page.waitForLoadState('networkidle');
    await page.screenshot({ path: join(IMAGES, file) });
  };
  const devices = await core.command({ type: 'config/device_registry/list' });
  const smoker = devices.find(({ name }) => name === 'Smoker');
  await shoot(`/config/devices/device/${smoker.id}`, 'Probe 1 target', 'home-assistant-device.png');
} finally {
  await browser.close();
  await home.remove();
}
