// Runs the opening cells of a notebook of this site whenever its Python starts. The brief's form
// then appears by itself, and an exercise can be checked before Run All.
const ours = /^\d\d_\w+\.ipynb$/;
const opened = new WeakSet();

async function runOpening(app, panel) {
  const notebook = panel.content;
  const cells = [...notebook.model.cells];
  const parameters = cells.findIndex((cell) => cell.getMetadata("tags")?.includes("parameters"));
  if (parameters < 0) return;
  notebook.activeCellIndex = parameters;
  const running = app.commands.execute("notebook:run-all-above", { activate: false });
  await new Promise(requestAnimationFrame); // the command scrolls to its last cell
  notebook.activeCellIndex = 0;
  await notebook.scrollToItem(0);
  await running;
}

setInterval(() => {
  const app = window.jupyterapp;
  const panel = app?.shell.currentWidget;
  const kernel = panel?.sessionContext?.session?.kernel;
  if (kernel && panel.context.isReady && ours.test(panel.context.path) && !opened.has(kernel)) {
    opened.add(kernel);
    runOpening(app, panel);
  }
}, 250);
