import { setProblem } from './dom.js';

export function enhanceFilters(form) {
  let isApplying = false;
  form.addEventListener('submit', async (event) => {
    const { submitter } = event;
    // A name that is typed into a picker, and left there, is meant as the filter.
    const left = [...form.querySelectorAll('.picker-search input')].filter(
      (box) => box.value && box.value !== box.usedFor,
    );
    isApplying = !submitter?.name && left.length === 0;
    if (submitter?.name || isApplying) return;
    event.preventDefault();
    for (const box of left) {
      await (box.enter ?? box.onentered)();
      if (box.value === box.usedFor) continue;
      setProblem(box, 'Choose from the list, or clear this search.');
      box.addEventListener('input', () => setProblem(box, ''), { once: true });
      box.closest('.editor').addEventListener('change', () => box.value === box.usedFor && setProblem(box, ''));
      return box.focus();
    }
    setTimeout(() => form.requestSubmit(submitter));
  });

  // What is empty, and the searches among the choices, stay out of the address.
  form.addEventListener('formdata', ({ formData }) => {
    if (!isApplying) return;
    isApplying = false;
    for (const name of new Set(formData.keys()))
      if (name.startsWith('_') || !formData.getAll(name).some(Boolean)) formData.delete(name);
  });
}
