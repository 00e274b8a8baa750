// What JupyterLite leaves to a student, done for them: see each function.
const started = new WeakSet(); // kernels whose opening cells have been run
const savedCode = new WeakMap(); // of each open notebook, as it was opened or last saved
const edited = new WeakSet();

const cellsOf = (panel) => [...panel.content.model.cells];
const codeOf = (panel) => JSON.stringify(cellsOf(panel).map((cell) => cell.sharedModel.source));
const placeKey = (panel) => `epipapers:${panel.context.path}`;

// Runs the cells above the parameters, or as far as the last exercise that the author declares.
// The brief's form then appears by itself, and an exercise can be checked before Run All.
async function runOpening(app, panel) {
  const notebook = panel.content, cells = cellsOf(panel);
  const place = Number(sessionStorage.getItem(placeKey(panel)));
  const declared = cells.findLastIndex((cell) => /\.exercise\(/.test(cell.sharedModel.source) && cell.type === "code");
  const parameters = cells.findIndex((cell) => cell.getMetadata("tags")?.includes("parameters"));
  if (parameters < 0) return;
  notebook.activeCellIndex = declared < 0 ? parameters : declared + 1;
  const running = app.commands.execute("notebook:run-all-above", { activate: false });
  await new Promise(requestAnimationFrame); // the command scrolls to its last cell
  notebook.activeCellIndex = place;
  await notebook.scrollToItem(place);
  await running;
}

// A notebook that was only read is not saved, or it would stand in front of a newer handout.
async function saveEdits(panel) {
  const code = codeOf(panel);
  if (savedCode.has(panel) && savedCode.get(panel) !== code) edited.add(panel);
  savedCode.set(panel, code);
  if (edited.has(panel) && panel.context.model.dirty) await panel.context.save();
}

// A reload then opens the same notebook, at the same cell.
function rememberPlace(panel) {
  const address = new URL(location);
  address.searchParams.set("path", panel.context.path);
  if (address.href !== location.href) history.replaceState(history.state, "", address);
  sessionStorage.setItem(placeKey(panel), panel.content.activeCellIndex);
}

function welcome(app, panel) {
  if (innerWidth < 700) app.shell.collapseLeft(); // the file list would leave a phone no room
  panel.sessionContext.statusChanged.connect((context, status) => {
    if (status.endsWith("restarting")) started.delete(context.session?.kernel);
  });
}

async function watch() {
  const app = window.jupyterapp;
  const panel = app?.shell.currentWidget;
  if (!panel?.sessionContext || !panel.context?.isReady) return;
  if (!savedCode.has(panel)) welcome(app, panel);
  await saveEdits(panel);
  const kernel = panel.sessionContext.session?.kernel;
  if (!kernel || kernel.status.endsWith("restarting")) return;
  if (started.has(kernel)) return rememberPlace(panel);
  started.add(kernel);
  runOpening(app, panel);
}

(function again() {
  watch().catch(console.warn).then(() => setTimeout(again, 250));
})();
