addEventListener("DOMContentLoaded", () => {
  // What scrolls sideways must be within reach of the keyboard.
  const sizes = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    }
  });
  for (const box of document.querySelectorAll(".wide, .formulas, pre")) sizes.observe(box);

  // The theme's label for this button differs from its text, which defeats voice control.
  document.querySelector(".search-button-field")?.removeAttribute("aria-label");

  // JupyterLite cannot start from a file on the disk.
  for (const link of location.protocol === "file:" ? document.querySelectorAll("a.lite") : []) {
    link.removeAttribute("href");
    link.append(" (needs a web server)");
  }
});

// With no icon named, a browser asks the server for one and logs an error.
document.head.append(Object.assign(document.createElement("link"), { rel: "icon", href: "data:," }));
