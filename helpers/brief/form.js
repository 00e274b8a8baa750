// Keeps the form's keys from Jupyter's shortcuts, and brings a new brief to the top of the view.
for (const kind of ["pointerdown", "focusin", "load"]) document.addEventListener(kind, (event) => {
  const { target } = event, form = target.closest?.(".brief-form");
  if (!form || target.hasAttribute("data-lm-suppress-shortcuts")) return;
  form.tabIndex = -1; // so that a click beside the controls does not select the cell
  target.setAttribute("data-lm-suppress-shortcuts", "");
  if (kind === "load") target.parentNode.scrollIntoView();
}, true)
