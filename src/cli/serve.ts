import path from 'node:path';
import { serve } from '../http/server.js';
import { findProject, openProject, type ProjectFlags } from './project.js';

export interface ServeFlags extends ProjectFlags {
  port?: string;
  host?: string;
  readOnly?: boolean;
}

export async function serveProject(flags: ServeFlags): Promise<void> {
  const { readOnly = false, port = process.env.PORT, host = process.env.HOST } = flags;
  const project = await findProject(flags);
  const url = await serve({
    ...(await openProject(project, readOnly)),
    readOnly,
    env: { ...process.env, PORT: port, HOST: host },
  });
  console.log(`Joinery is running at ${url}`);
  console.log(`  Schema: ${project.path === undefined ? 'introspected' : path.relative('.', project.path) || '.'}`);
  console.log(`  Database: ${project.address.description}${readOnly ? ' (read-only)' : ''}`);
}
