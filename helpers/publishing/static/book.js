addEventListener("DOMContentLoaded", () => {
  // What scrolls sideways must be within reach of the keyboard.
  const sizes = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    }
  });
  for (const box of document.querySelectorAll(".wide, .formulas, .picture, p:has(> img), pre")) sizes.observe(box);

  // The theme's label for this button differs from its text, which defeats voice control.
  document.querySelector(".search-button-field")?.removeAttribute("aria-label");

  // On a phone the contents are a drawer, which would go on covering the place that was chosen.
  document.addEventListener("click", ({ target }) => target.closest("a")?.closest("dialog")?.close());

  // A search's excerpts come from the prose alone.
  if (typeof Search !== "undefined") {
    Search.htmlToText = (html, anchor) => {
      const article = new DOMParser().parseFromString(html, "text/html").querySelector("article");
      const others = ".headerlink, script, .math, .live, .still, .ways, .code, .switch, .model-mark";
      for (const other of article.querySelectorAll(others)) {
        other.replaceWith(other.matches(".math") ? "…" : " ");
      }
      const section = anchor && article.querySelector(`[id="${anchor.slice(1)}"]`);
      return (section || article).textContent.replace(/\s+/g, " ");
    };
  }

  // JupyterLite cannot start from a file on the disk.
  for (const link of location.protocol === "file:" ? document.querySelectorAll("a.lite") : []) {
    link.removeAttribute("href");
    link.append(" (needs a web server)");
  }
});

// With no icon named, a browser asks the server for one and logs an error.
document.head.append(Object.assign(document.createElement("link"), { rel: "icon", href: "data:," }));
