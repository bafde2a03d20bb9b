import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { ALL_RIGHTS } from '../../model/policies/rights.js';
import type { Link, Schema } from '../../model/schema/description.js';
import { findLink, getModelOrLink } from '../../model/schema/lookup.js';
import type { OperationContext } from '../../operations/context.js';
import { defaultExportColumns } from '../../operations/export/columns.js';
import { EVERYTHING, exportFile, type ExportRequest } from '../../operations/export.js';
import { ExportTooLarge } from '../../operations/export/layout.js';
import type { SheetSubject } from '../../operations/spreadsheets/columns.js';
import { distinct } from '../../util/collections.js';
import { messageOf, SetupError } from '../../util/setup-error.js';
import { withContext } from '../context.js';
import type { ProjectFlags } from '../project.js';

export interface ExportFlags extends ProjectFlags {
  with?: string[];
  grid?: boolean;
}

export function exportTarget(name: string, file: string | undefined, flags: ExportFlags): Promise<void> {
  return withContext(flags, true, async (context) => {
    const target = visibleTarget(context.app.schema, name);
    const pieces = exportFile(context, {
      ...target,
      criteria: EVERYTHING,
      columns: await columnsFor(context, target, flags),
      format: /\.xlsx$/i.test(file ?? '') ? 'xlsx' : 'csv',
    });
    try {
      // The first piece is read before the file is opened, so that an export that cannot start overwrites nothing.
      const first = await pieces.next();
      const output = file === undefined ? process.stdout : createWriteStream(file);
      if (!first.done) output.write(first.value);
      await pipeline(pieces, output);
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      // Whoever reads the output, such as `head`, has seen enough.
      if (code === 'EPIPE') return;
      if (error instanceof ExportTooLarge) throw new SetupError(error.message);
      throw syscall ? new SetupError(`Cannot write the export: ${messageOf(error)}`) : error;
    }
  });
}

async function columnsFor(
  context: OperationContext,
  target: SheetSubject,
  flags: ExportFlags,
): Promise<ExportRequest['columns']> {
  const { model } = target;
  const { grid, with: lists = [] } = flags;
  const names = lists.flatMap((list) => list.split(',')).map((name) => name.trim());
  if (grid && !target.link) throw new SetupError('--grid needs a relation, such as JobPost.jobTags.');
  if (names.length > 0 && target.link) throw new SetupError('--with needs a model, such as JobPost.');
  const links = context.rights.linksOf(model);
  const linkNamed = (name: string): Link => {
    const link = findLink(links, name) ?? links.find(({ title }) => title.toLowerCase() === name.toLowerCase());
    if (link) return link;
    const known = links.map(({ formName }) => formName).join(', ') || 'none';
    throw new SetupError(`${model.name} has no many-to-many relation "${name}". It has: ${known}.`);
  };
  const linkColumns = distinct(names.map(linkNamed)).map((link) => ({ link }));
  const computed = await context.columnsOf(model);
  return grid ? 'grid' : [...defaultExportColumns(context.rights, target, computed), ...linkColumns];
}

export function visibleTarget(schema: Schema, name: string): SheetSubject {
  const { model, link } = getModelOrLink(schema, name);
  if (link ? ALL_RIGHTS.canSeeLink(link) : ALL_RIGHTS.canRead(model)) return { model, link };
  throw new SetupError(`${name} is hidden, or is the mirror image of a symmetric relation.`);
}
