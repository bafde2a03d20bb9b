import express, { type RequestHandler } from 'express';
import type { Brand } from '../rendering/brand.js';
import { assetFolders, assetVersion } from '../view-models/asset-files.js';

const YEAR_SECONDS = 365 * 24 * 3600;
/** The Content-Security-Policy of a host's logo: an SVG keeps its styles but runs no script, even if opened alone. */
const IMAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox";

/**
 * Serves styles, scripts and the brand's files, with permanent caching for versioned URLs. Hosts let anyone reach this
 * path, so an unknown file gets a bare 404 here: the usual error page would reveal the models' names.
 */
export function serveAssets(brand: Brand): RequestHandler {
  const router = express.Router();
  for (const file of Object.values(brand).filter((given) => given !== undefined)) {
    router.get(`/${file.path}`, (_request, response) => {
      if (file === brand.logo) response.set('Content-Security-Policy', IMAGE_POLICY);
      response.set('Cache-Control', `public, max-age=${YEAR_SECONDS}, immutable`).type(file.type).send(file.content);
    });
  }
  const uncachedFiles = staticFiles({});
  router.use(`/v${assetVersion()}`, staticFiles({ maxAge: YEAR_SECONDS * 1000, immutable: true }));
  // During an upgrade, a page may ask for another release's version. Serve this release's file, but not permanently.
  router.use(/^\/v[\da-f]{12}/, uncachedFiles);
  return router.use(uncachedFiles, (_request, response) => void response.sendStatus(404));
}

function staticFiles(caching: { maxAge?: number; immutable?: boolean }): RequestHandler {
  const router = express.Router();
  // Never redirect a folder's URL to add a trailing slash: Next.js would redirect it straight back, in a loop.
  for (const [mountPath, folder] of Object.entries(assetFolders()))
    router.use(mountPath, express.static(folder, { index: false, redirect: false, ...caching }));
  return router;
}
