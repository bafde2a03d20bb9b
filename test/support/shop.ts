import { useBrowser } from './browser.js';
import { served } from './foreign.js';
import { MANY_TRACKS, MUSIC } from './music.js';

/** `shop` serves a new record shop, and opens a page of it. The page accepts dialogs, and lists them in `dialogs`. */
export function useShop() {
  const app = {};
  const visit = useBrowser(app);
  async function shop(path, options, sql = '') {
    Object.assign(app, await served(`${MUSIC}; ${MANY_TRACKS}; ${sql}`));
    const page = await visit(path, options);
    page.dialogs = [];
    page.on('dialog', (dialog) => (page.dialogs.push(dialog.type()), dialog.accept()));
    return page;
  }
  const lines = () => app.column(`SELECT track_id || 'x' || quantity FROM invoice_line ORDER BY id`);
  return { app, visit, shop, lines };
}
