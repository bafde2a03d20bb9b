import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ejs from 'ejs';
import { packageFile } from '../package-files.js';
import { SetupError } from '../setup-error.js';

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
    const ownFile = this.ownFile(name);
    const names = Object.keys(locals);
    const id = ownFile ?? `${name} ${names.join()}`;
    let template = this.compiled.get(id);
    if (!template) {
      template = ownFile ? compile(ownFile, true) : compileForSpeed(path.join(BUILT_IN, `${name}.ejs`), names);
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

function compile(filename: string, compileDebug: boolean, options: ejs.Options = {}): ejs.TemplateFunction {
  return ejs.compile(readFileSync(filename, 'utf8'), {
    ...options,
    filename,
    compileDebug,
    async: false,
    client: false,
  });
}

/** Tracking lines and looking each name up through `with` cost time, and only a view that is being written needs them. */
function compileForSpeed(filename: string, names: string[]): ejs.TemplateFunction {
  try {
    return compile(filename, false, { _with: false, destructuredLocals: names });
  } catch {
    // A local has a name that no variable can have, or one that the view declares again.
    return compile(filename, false);
  }
}
