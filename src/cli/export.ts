import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { EVERYTHING, exportCsv } from '../export/export.js';
import { ALL_RIGHTS } from '../policies/rights.js';
import type { Schema } from '../schema/description.js';
import { targetNamed } from '../schema/lookup.js';
import { messageOf, SetupError } from '../setup-error.js';
import type { Target } from '../sheets/columns.js';
import { withDatabase, type ProjectFlags } from './project.js';

export function exportFile(name: string, file: string | undefined, flags: ProjectFlags): Promise<void> {
  return withDatabase(flags, true, async (database) => {
    const csv = exportCsv(
      (work) => database.read(ALL_RIGHTS, work),
      ALL_RIGHTS,
      visibleTarget(database.schema, name),
      EVERYTHING,
    );
    await pipeline(csv, file === undefined ? process.stdout : createWriteStream(file)).catch((error: unknown) => {
      const { code, syscall } = error as NodeJS.ErrnoException;
      // Whoever reads the output, such as `head`, has seen enough.
      if (code === 'EPIPE') return;
      throw syscall ? new SetupError(`Cannot write the export: ${messageOf(error)}`) : error;
    });
  });
}

export function visibleTarget(schema: Schema, name: string): Target {
  const { model, link } = targetNamed(schema, name);
  if (link ? ALL_RIGHTS.canSeeLink(link) : ALL_RIGHTS.canRead(model)) return { model, link };
  throw new SetupError(`${name} is hidden, or is the mirror image of a symmetric relation.`);
}
