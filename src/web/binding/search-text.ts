const MAX_SEARCH_LENGTH = 200;

/** Trims and shortens a typed search, and replaces null characters, which PostgreSQL refuses even in a search. */
export function searchText(typed = ''): string {
  // A character takes up to two UTF-16 units.
  const start = typed.slice(0, 2 * MAX_SEARCH_LENGTH).replaceAll('\0', '\uFFFD');
  return Array.from(start.trim()).slice(0, MAX_SEARCH_LENGTH).join('');
}
