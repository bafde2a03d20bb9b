import { setProblem } from './dom.js';

/** Improves a list's filter form: applies text left in a picker's search box, and keeps the resulting URL short. */
export function enhanceFilters(form) {
  let isApplying = false;
  form.addEventListener('submit', async (event) => {
    const { submitter } = event;
    // A name left in a picker's search box is meant as a filter. `usedFor` is the last text that led to a choice.
    const unusedSearches = [...form.querySelectorAll('.picker-search input')].filter(
      (box) => box.value && box.value !== box.usedFor,
    );
    isApplying = !submitter?.name && unusedSearches.length === 0;
    if (submitter?.name || isApplying) return;
    event.preventDefault();
    for (const box of unusedSearches) {
      // Act as if Enter was pressed in the box. refresh.js sets `enter`, and pair-of-lists.js sets `onentered`.
      await (box.enter ?? box.onentered)();
      if (box.value === box.usedFor) continue;
      setProblem(box, 'Choose from the list, or clear this search.');
      box.addEventListener('input', () => setProblem(box, ''), { once: true });
      box.closest('.editor').addEventListener('change', () => box.value === box.usedFor && setProblem(box, ''));
      return box.focus();
    }
    setTimeout(() => form.requestSubmit(submitter));
  });

  // Leave empty fields and the pickers' search boxes out of the URL.
  form.addEventListener('formdata', ({ formData }) => {
    if (!isApplying) return;
    isApplying = false;
    for (const name of new Set(formData.keys()))
      if (name.startsWith('_') || !formData.getAll(name).some(Boolean)) formData.delete(name);
  });
}
