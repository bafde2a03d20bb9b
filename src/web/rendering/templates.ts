import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ejs from 'ejs';
import { packageFile } from '../../util/package-files.js';
import { SetupError } from '../../util/setup-error.js';
import { escapeHtml } from './escape.js';

const BUILT_IN = packageFile('views');

/** Finds and compiles views. It uses no setting of Express's, so a host app's view engine is left alone. */
export class Templates {
  private readonly compiled = new Map<string, ejs.TemplateFunction>();
  private readonly ownViews = new Map<string, string | undefined>();

  /** A view in one of `folders` takes the place of the built-in one with the same name. */
  constructor(private readonly folders: string[]) {
    const missing = folders.find((folder) => !existsSync(folder));
    if (missing) throw new SetupError(`The views folder ${missing} does not exist.`);
  }

  /** `JobPost/form` if the app has such a view, or else `crud/form`. */
  forModel(modelName: string, view: string): string {
    return this.ownFile(`${modelName}/${view}`) ? `${modelName}/${view}` : `crud/${view}`;
  }

  render(name: string, locals: object): string {
    const names = Object.keys(locals);
    const id = `${name} ${names.join()}`;
    let template = this.compiled.get(id);
    if (!template) {
      const ownFile = this.ownFile(name);
      template = compile(ownFile ?? path.join(BUILT_IN, `${name}.ejs`), ownFile !== undefined, names);
      this.compiled.set(id, template);
    }
    return template(locals);
  }

  private ownFile(name: string): string | undefined {
    if (!this.ownViews.has(name)) {
      this.ownViews.set(name, this.folders.map((folder) => path.resolve(folder, `${name}.ejs`)).find(existsSync));
    }
    return this.ownViews.get(name);
  }
}

/** Only an app's own view has its line numbers tracked for errors. Locals are destructured, since `with` is slow. */
function compile(filename: string, isOwn: boolean, names: string[]): ejs.TemplateFunction {
  const text = readFileSync(filename, 'utf8');
  const options = { filename, compileDebug: isOwn, escape: escapeHtml, async: false, client: false } as const;
  // With `include` or `locals`, a view can bring in a name that is not among `names`, and so needs `with`.
  if (isOwn && /\b(include|locals)\b/.test(text)) return ejs.compile(text, options);
  try {
    return ejs.compile(text, { ...options, _with: false, destructuredLocals: names });
  } catch {
    // A local has a name that no variable can have, or one that the view declares again.
    return ejs.compile(text, options);
  }
}
