// A saved notebook runs its scripts again when it is opened, so each shows once, and only when new.
if (Date.now() / 1000 < $until && !sessionStorage["epipapers $until"]) {
  sessionStorage["epipapers $until"] = "shown";
  const dialog = document.body.appendChild(document.createElement("dialog"));
  dialog.style = "max-width: 32em; font: 16px/1.5 system-ui; border: 2px solid #D55E00";
  dialog.innerHTML = "<b>The notebook stopped</b><p></p><form method=dialog><button>OK</button>";
  dialog.querySelector("p").textContent = $message;
  dialog.onclose = () => dialog.remove();
  dialog.showModal();
}
