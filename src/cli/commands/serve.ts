import path from 'node:path';
import type { JoineryConfig } from '../../hosts/hosted-pages.js';
import { startServer, type StandaloneOptions } from '../../hosts/standalone/server.js';
import type { Omission } from '../../model/schema/description.js';
import { formatOmission } from '../../model/schema/omissions.js';
import { keepHeapSmall } from '../../util/heap.js';
import { loadConfig } from '../config.js';
import { openProject, type ProjectFlags } from '../project.js';

export interface ServeFlags extends ProjectFlags {
  port?: string;
  host?: string;
  readOnly?: boolean;
}

export async function serveProject(flags: ServeFlags): Promise<void> {
  const config: JoineryConfig & Partial<StandaloneOptions> = await loadConfig(flags);
  const { authorize, identify, env = process.env, ...siteOptions } = config;
  const { readOnly = config.readOnly ?? false, port = env.PORT, host = env.HOST } = flags;
  const project = await openProject(flags, readOnly);
  const options = { ...siteOptions, schema: project.source, readOnly, env: { ...env, PORT: port, HOST: host } };
  let omissions: Omission[] = [];
  const url = await startServer(options, project, (_logger, schema) => ({ omissions } = schema), {
    authorize,
    identify,
  });
  keepHeapSmall();
  const lines = [
    `Joinery is running at ${url}`,
    `  Schema: ${project.schemaPath === undefined ? 'introspected' : path.relative('.', project.schemaPath) || '.'}`,
    `  Database: ${project.description}${readOnly ? ' (read-only)' : ''}`,
    ...(omissions.length > 0 ? ['  Left out:', ...omissions.map((omission) => `    ${formatOmission(omission)}`)] : []),
  ];
  console.log(lines.join('\n'));
}
