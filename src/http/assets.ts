import { createRequire } from 'node:module';
import path from 'node:path';
import express, { type RequestHandler } from 'express';
import { packageFile } from '../package-files.js';

/** Styles and scripts. Pages load nothing from another host, so a library's files are served from its package. */
export function assets(): RequestHandler {
  const sortable = path.dirname(createRequire(import.meta.url).resolve('sortablejs/package.json'));
  return express
    .Router()
    .use('/js/sortable', express.static(path.join(sortable, 'modular'), { index: false }))
    .use(express.static(packageFile('public'), { index: false }));
}
