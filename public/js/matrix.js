const ARROW_STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/** Arrow keys move between the matrix's cells. Tab goes through the controls of one cell and then leaves the grid. */
export function enhanceMatrix(table) {
  const checkboxIn = (cell) => cell?.querySelector(':scope > .tick input');
  const cells = [...table.querySelectorAll('td')].filter(checkboxIn);
  const setTabbable = (cell, isTabbable) => {
    for (const control of cell.querySelectorAll('input, select, textarea')) control.tabIndex = isTabbable ? 0 : -1;
  };
  let [current] = cells;
  for (const cell of cells) setTabbable(cell, cell === current);

  table.addEventListener('focusin', ({ target }) => {
    const cell = target.closest('td');
    if (!checkboxIn(cell)) return;
    setTabbable(current, false);
    setTabbable((current = cell), true);
  });

  table.addEventListener('keydown', (event) => {
    if (event.key === 'Escape' && !event.defaultPrevented) checkboxIn(event.target.closest('td'))?.focus();
    const [down, right] = ARROW_STEPS[event.key] ?? [];
    if (down === undefined || event.altKey || event.target !== checkboxIn(current)) return;
    event.preventDefault();
    // Skip cells that have no checkbox, such as one that would link a record to itself.
    for (
      let row = current.parentElement.rowIndex + down, column = current.cellIndex + right;
      ;
      row += down, column += right
    ) {
      const cell = table.rows[row]?.cells[column];
      if (!cell || checkboxIn(cell)) return checkboxIn(cell)?.focus();
    }
  });
}
