import { chromium } from 'playwright-core';

export function launchChromium() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    // People have it on, and it brings back pages that Playwright would load anew.
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
  });
}
