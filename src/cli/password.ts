import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { SetupError } from '../util/setup-error.js';

/** Reads a password from the terminal or stdin. An argument would show in the process list and the shell's history. */
export async function askPassword(fromStdin = false): Promise<string> {
  if (fromStdin) return (await text(process.stdin)).replace(/\r?\n$/, '');
  if (!process.stdin.isTTY)
    throw new SetupError('There is no terminal to ask for the password in. Pipe it in with --password-stdin.');

  const mutedOutput = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: mutedOutput, terminal: true });
  terminal.on('SIGINT', () => process.exit(130));
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    return line.done ? '' : line.value;
  };
  const [password, confirmation] = [await ask('Password: '), await ask('Again: ')];
  terminal.close();
  if (password !== confirmation) throw new SetupError('The two passwords differ. Nothing was changed.');
  return password;
}
