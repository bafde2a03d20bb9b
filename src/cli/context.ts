import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';
import { userInfo } from 'node:os';
import express, { type Request } from 'express';
import type { ReportFailure } from '../model/policies/app-callbacks.js';
import { withOmittedHidden } from '../model/policies/policy-resolver.js';
import { ALL_RIGHTS } from '../model/policies/rights.js';
import { createApplication } from '../operations/application.js';
import { OperationContext } from '../operations/context.js';
import { messageOf, SetupError } from '../util/setup-error.js';
import { warnOfUnknownOptions, warnOfUnknownRulePaths } from '../web/warnings.js';
import { loadConfig } from './config.js';
import { withDatabase, type ProjectFlags } from './project.js';

/**
 * For a command that runs an operation. The app's rules and hooks apply. Its `authorize` and policies do not, since
 * they are about a signed-in person, and whoever runs the command has the database's own password.
 */
export async function withContext(
  flags: ProjectFlags,
  readOnly: boolean,
  work: (context: OperationContext) => Promise<void>,
): Promise<void> {
  const config = await loadConfig(flags);
  await withDatabase(flags, readOnly, async (database) => {
    const rights = withOmittedHidden(ALL_RIGHTS, database);
    const caller = { rights, asker: { request: emptyRequest() }, name: authorName };
    const app = createApplication(config, database, reportFailure);
    warnOfUnknownOptions(STDERR, config, ['authorize', 'identify', 'readOnly', 'env']);
    warnOfUnknownRulePaths(STDERR, app);
    await work(new OperationContext(app, caller)).catch((error: unknown) => {
      // Most likely a function of the app's has read `request.user`.
      throw error instanceof TypeError ? new SetupError(`Nothing was changed. ${error.stack ?? ''}`) : error;
    });
  });
}

const STDERR = { info: () => undefined, error: (_details: object, message: string) => console.error(message) };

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
