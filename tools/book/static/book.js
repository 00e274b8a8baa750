// Cells that do the mathematics start unfolded; those that only report on it stay folded.
addEventListener("DOMContentLoaded", () => {
  for (const cell of document.querySelectorAll(".tag_open details")) cell.open = true;

  // JupyterLite cannot start from a file on the disk.
  for (const link of location.protocol === "file:" ? document.querySelectorAll("a.lite") : []) {
    link.removeAttribute("href");
    link.append(" (needs a web server)");
  }
});

// With no icon named, a browser asks the server for one and logs an error.
document.head.append(Object.assign(document.createElement("link"), { rel: "icon", href: "data:," }));
