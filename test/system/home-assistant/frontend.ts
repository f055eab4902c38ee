import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';

/** Opens a page of Home Assistant in Chromium, signed in. */
export async function openFrontend(core, path) {
  const browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1000, height: 1520 }, serviceWorkers: 'block' });
  page.setDefaultTimeout(90_000);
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
  await page.goto(core.url + path);
  return page;
}
