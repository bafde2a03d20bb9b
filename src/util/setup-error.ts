/** A fault in how Joinery was set up. Its message gives the cause and the next step, so it needs no stack trace. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs a program. A `SetupError` ends it with its message alone; any other error is a bug, and keeps its stack. */
export async function exitOnSetupError(program: () => Promise<unknown>): Promise<void> {
  try {
    await program();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    // A pipe takes only so much at a time, and the rest would be lost.
    await new Promise((resolve) => process.stderr.write(`${error.message}\n`, resolve));
    process.exit(1);
  }
}
