import type { Cell } from '../view-models/cells.js';
import type { ControlView } from '../view-models/form/field-view.js';
import { escapeHtml } from './escape.js';
import type { Templates } from './templates.js';

/** What every view gets as `ui`. Each method returns HTML in which all text is escaped. */
export class Helpers {
  constructor(private readonly templates: Templates) {}

  /** Like EJS's `include`, but it honours overridden views and passes on only the locals given. */
  partial(name: string, locals: object = {}): string {
    return this.templates.render(name, { ...locals, ui: this });
  }

  /** `{ id: 'a', required: true, disabled: false }` gives ` id="a" required`. */
  attributes(attributes: Record<string, string | number | boolean | undefined>): string {
    let html = '';
    for (const name of Object.keys(attributes)) {
      const value = attributes[name];
      if (value === true) html += ` ${name}`;
      else if (value !== false && value !== undefined) html += ` ${name}="${escapeHtml(value)}"`;
    }
    return html;
  }

  /** The control for one value in a table, with its errors. */
  control(field: ControlView): string {
    const html = this.partial(`fields/${field.partial}`, { field }) + this.misfit(field);
    return field.errors.length > 0 || field.choice ? html + this.partial('partials/feedback', field) : html;
  }

  /** A piece of text, as a link if it leads somewhere. */
  cell(cell: Cell): string {
    const { text, href } = cell;
    return (href ? `<a href="${escapeHtml(href)}">${escapeHtml(text)}</a>` : escapeHtml(text)) + this.misfit(cell);
  }

  /** The `class` attribute of a table's cell. */
  cellClass({ numeric, unbroken, links }: Cell & { links?: unknown }): string {
    return this.attributes({ class: links ? 'links' : numeric ? 'number' : unbroken && 'unbroken' });
  }

  /** The mark beside a stored value that does not fit its field. */
  misfit({ misfit }: { misfit?: string }): string {
    const title = 'Shown as stored: it does not fit this field. It stays as it is until someone changes it.';
    return misfit ? ` <mark class="misfit" title="${title}">${escapeHtml(misfit)}</mark>` : '';
  }
}
