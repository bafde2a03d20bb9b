import express, { type RequestHandler } from 'express';
import type { Brand } from '../rendering/brand.js';
import { publicFolders, publicVersion } from '../view-models/public-files.js';
import { IMAGE_POLICY } from './headers.js';

const YEAR_SECONDS = 365 * 24 * 3600;

/** Next.js would send a redirect to a folder's closing slash straight back. */
const FILES_ONLY = { index: false, redirect: false };

/**
 * Styles and scripts. A browser keeps those for good whose address has the version in it. This answers every request
 * itself: a host lets anyone come here, so none may go on to a page, which would name the models.
 */
export function assets(brand: Brand): RequestHandler {
  const router = express.Router();
  for (const file of Object.values(brand).filter((given) => given !== undefined)) {
    router.get(`/${file.path}`, (_request, response) => {
      if (file === brand.logo) response.set('Content-Security-Policy', IMAGE_POLICY);
      response.set('Cache-Control', `public, max-age=${YEAR_SECONDS}, immutable`).type(file.type).send(file.content);
    });
  }
  const revalidated = files({});
  return (
    router
      .use(`/v${publicVersion()}`, files({ maxAge: YEAR_SECONDS * 1000, immutable: true }))
      // During an upgrade, a page of one release may ask a process of the other.
      .use(/^\/v[\da-f]{12}/, revalidated)
      .use(revalidated)
      .use((_request, response) => void response.sendStatus(404))
  );
}

function files(caching: { maxAge?: number; immutable?: boolean }): RequestHandler {
  const router = express.Router();
  for (const [place, folder] of Object.entries(publicFolders()))
    router.use(place, express.static(folder, { ...FILES_ONLY, ...caching }));
  return router;
}
