/** A mistake in how Joinery was set up. The message gives the cause and the next step, so no stack trace is shown. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs a program. On a `SetupError`, prints its message and exits. Any other error is a bug, and is rethrown. */
export async function exitOnSetupError(program: () => Promise<unknown>): Promise<void> {
  try {
    await program();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    // Wait for the write to finish. Exiting earlier would cut off a long message when stderr is a pipe.
    await new Promise((resolve) => process.stderr.write(`${error.message}\n`, resolve));
    process.exit(1);
  }
}
