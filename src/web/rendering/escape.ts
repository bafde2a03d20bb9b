import ejs from 'ejs';

const MARKUP = /[&<>'"]/;

/** As EJS's `<%= %>`. A page has thousands of texts, and looking for markup costs a fraction of replacing it. */
export function escaped(value: string | number | boolean | null | undefined): string {
  const text = value == null ? '' : String(value);
  return MARKUP.test(text) ? ejs.escapeXML(text) : text;
}
