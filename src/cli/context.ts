import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';
import { userInfo } from 'node:os';
import express, { type Request } from 'express';
import type { ReportFailure } from '../model/policies/app-callbacks.js';
import { ALL_RIGHTS } from '../model/policies/rights.js';
import { createApplication } from '../operations/application.js';
import { OperationContext } from '../operations/context.js';
import type { Database } from '../store/database.js';
import { messageOf } from '../util/setup-error.js';
import { loadConfig, type ConfigFlags } from './config.js';
import { withDatabase, type ProjectFlags } from './project.js';

export type ContextFlags = ProjectFlags & ConfigFlags;

/**
 * For a command that runs an operation. The app's rules and hooks apply. Its `authorize` and policies do not, since
 * they are about a signed-in person, and whoever runs the command has the database's own password.
 */
export async function withContext(
  flags: ContextFlags,
  readOnly: boolean,
  work: (context: OperationContext) => Promise<void>,
): Promise<void> {
  const config = await loadConfig(flags);
  const caller = { rights: ALL_RIGHTS, asker: { request: emptyRequest() }, name: authorName };
  const withApplication = (database: Database): Promise<void> =>
    work(new OperationContext(createApplication(config, database, reportFailure), caller));
  await withDatabase(flags, readOnly, withApplication, config);
}

const reportFailure: ReportFailure = (where, error, outcome) =>
  console.error(`${where} failed, ${outcome}: ${messageOf(error)}`);

/** An app's functions are promised a request. This one has no headers and no user, and its socket is not connected. */
function emptyRequest(): Request {
  return Object.setPrototypeOf(new IncomingMessage(new Socket()), express().request) as Request;
}

function authorName(): string {
  try {
    return `${userInfo().username} (command line)`;
  } catch {
    // A container may run under a user id that has no name.
    return 'The command line';
  }
}
