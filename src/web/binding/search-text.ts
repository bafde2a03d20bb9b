const MAX_SEARCH_LENGTH = 200;

/** PostgreSQL refuses a null character even in a search. */
export function searchText(typed: string | undefined): string {
  return Array.from(
    (typed ?? '')
      .slice(0, 2 * MAX_SEARCH_LENGTH)
      .replaceAll('\0', '\uFFFD')
      .trim(),
  )
    .slice(0, MAX_SEARCH_LENGTH)
    .join('');
}
