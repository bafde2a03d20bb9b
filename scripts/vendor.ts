// Part of the build. These packages are several megabytes each, but Joinery needs only one self-contained file of each.
// That file is copied to dist/vendor/ with its licence, and "imports" in package.json points to the copy.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { packageFile } from '../src/util/package-files.js';

const PACKAGES = { dagre: '@dagrejs/dagre', xlsx: '@e965/xlsx' };

mkdirSync(packageFile('dist/vendor'), { recursive: true });
for (const [name, source] of Object.entries(PACKAGES)) {
  const code = readFileSync(new URL(import.meta.resolve(source)), 'utf8');
  writeFileSync(packageFile(`dist/vendor/${name}.js`), code.replace(/^\/\/# sourceMappingURL=.*/m, ''));
  copyFileSync(packageFile(`node_modules/${source}/LICENSE`), packageFile(`dist/vendor/${name}.LICENSE`));
}
