// Imported before all else: in a bundle, a dependency would fail first, over a .wasm file that tells nobody anything.

import { existsSync } from 'node:fs';
import path from 'node:path';
import { packageFile } from '../util/package-files.js';
import { SetupError } from '../util/setup-error.js';

function hasOwnFiles(): boolean {
  try {
    return existsSync(path.join(packageFile('views'), 'layout.ejs'));
  } catch {
    return false;
  }
}

if (!hasOwnFiles()) {
  throw new SetupError(
    "prisma-joinery cannot find its own files, so it seems to have been bundled. Mark it as external. In Next.js, add `serverExternalPackages: ['prisma-joinery']` to next.config.",
  );
}
