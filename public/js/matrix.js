const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/** Arrow keys move from cell to cell. Tab goes through one cell's payload and then leaves the grid. */
export function enhanceMatrix(table) {
  const tickIn = (cell) => cell?.querySelector(':scope > .tick input');
  const cells = [...table.querySelectorAll('td')].filter(tickIn);
  const setTabbable = (cell, isTabbable) => {
    for (const control of cell.querySelectorAll('input, select, textarea')) control.tabIndex = isTabbable ? 0 : -1;
  };
  let [current] = cells;
  for (const cell of cells) setTabbable(cell, cell === current);

  table.addEventListener('focusin', ({ target }) => {
    const cell = target.closest('td');
    if (!tickIn(cell)) return;
    setTabbable(current, false);
    setTabbable((current = cell), true);
  });

  table.addEventListener('keydown', (event) => {
    if (event.key === 'Escape' && !event.defaultPrevented) tickIn(event.target.closest('td'))?.focus();
    const [down, right] = STEPS[event.key] ?? [];
    if (down === undefined || event.altKey || event.target !== tickIn(current)) return;
    event.preventDefault();
    // Cells with no checkbox, such as a record's with itself, are stepped over.
    for (
      let row = current.parentElement.rowIndex + down, column = current.cellIndex + right;
      ;
      row += down, column += right
    ) {
      const cell = table.rows[row]?.cells[column];
      if (!cell || tickIn(cell)) return tickIn(cell)?.focus();
    }
  });
}
