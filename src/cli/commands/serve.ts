import path from 'node:path';
import { startServer, type StandaloneOptions } from '../../hosts/standalone/server.js';
import type { Omission } from '../../model/schema/description.js';
import { formatOmission } from '../../model/schema/omissions.js';
import { keepHeapSmall } from '../../util/heap.js';
import { findProject, openProject, type ProjectFlags } from '../project.js';

export interface ServeFlags extends ProjectFlags {
  port?: string;
  host?: string;
  readOnly?: boolean;
}

export async function serveProject(flags: ServeFlags): Promise<void> {
  const { readOnly = false, port = process.env.PORT, host = process.env.HOST } = flags;
  const project = await findProject(flags);
  const dataSource = await openProject(project, readOnly);
  const options: StandaloneOptions = {
    schema: project.source,
    readOnly,
    env: { ...process.env, PORT: port, HOST: host },
  };
  let omissions: Omission[] = [];
  const url = await startServer(options, dataSource, (_logger, schema) => ({ omissions } = schema));
  keepHeapSmall();
  const lines = [
    `Joinery is running at ${url}`,
    `  Schema: ${project.path === undefined ? 'introspected' : path.relative('.', project.path) || '.'}`,
    `  Database: ${project.address.description}${readOnly ? ' (read-only)' : ''}`,
    ...(omissions.length > 0 ? ['  Left out:', ...omissions.map((omission) => `    ${formatOmission(omission)}`)] : []),
  ];
  console.log(lines.join('\n'));
}
