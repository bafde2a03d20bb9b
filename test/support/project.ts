import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { run } from './processes.js';

/** Makes a folder a user's project with this checkout as its prisma-joinery, and compiles it into out/. */
export async function compileProject(cwd) {
  const compilerOptions = { strict: true, module: 'NodeNext', target: 'ES2023', skipLibCheck: true, types: ['node'] };
  writeFileSync(path.join(cwd, 'package.json'), '{ "type": "module" }');
  writeFileSync(
    path.join(cwd, 'tsconfig.json'),
    JSON.stringify({ compilerOptions: { ...compilerOptions, rootDir: '.', outDir: 'out' } }),
  );
  mkdirSync(path.join(cwd, 'node_modules'));
  for (const name of readdirSync(projectFile('node_modules')).filter((other) => !other.startsWith('.')))
    symlinkSync(projectFile(`node_modules/${name}`), path.join(cwd, 'node_modules', name));
  symlinkSync(projectFile('.'), path.join(cwd, 'node_modules/prisma-joinery'));

  const env = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
  const generated = await run(['node_modules/prisma/build/index.js', 'generate', '--schema', 'prisma'], { cwd, env });
  expect(generated).toMatchObject({ code: 0 });
  expect(await run(['node_modules/typescript/bin/tsc'], { cwd })).toMatchObject({ code: 0, stdout: '' });
}
