import ejs from 'ejs';

const MARKUP = /[&<>'"]/;

/** Escapes as EJS's `<%= %>` does. A page has thousands of texts, and testing for markup is cheaper than replacing. */
export function escapeHtml(value: string | number | boolean | null | undefined): string {
  const text = value == null ? '' : String(value);
  return MARKUP.test(text) ? ejs.escapeXML(text) : text;
}
