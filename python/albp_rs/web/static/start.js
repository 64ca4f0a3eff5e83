// The first screen: drop a file, paste cells, pick an example, or go back to a study.

import { counted, h, icon, iconButton } from "./dom.js";
import { fileOf, filePicker } from "./files.js";
import { call } from "./server.js";
import { inTurn, open, state } from "./state.js";
import { forget, recallAll } from "./storage.js";
import { openFile } from "./studies.js";

let examples = [];
let kept = [];

/** Go back to this tab's study, or to the latest. At a launch, the file on the command line wins. */
export async function loadStart(launched) {
  kept = await recallAll();
  const start = await call("start");
  examples = start.examples;
  state.offline = null;
  const own = kept.find((study) => study.id === sessionStorage.getItem("study"));
  const file = launched || !kept.length ? start.file : null;
  const isFrom = ({ origin }) => origin.name === file.name && origin.data === file.data;
  const study = file ? [own, ...kept].find((each) => each && isFrom(each)) : (own ?? kept[0]);
  if (study) await open(study);
  else if (file) await openFile(file);
}

function opening(action) {
  if (state.search) return;
  inTurn(async () => {
    await action();
    kept = await recallAll();
  });
}
const openBlob = (blob, name) => opening(async () => openFile(await fileOf(blob, name)));

addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  if (event.dataTransfer.files.length) openBlob(event.dataTransfer.files[0]);
});
addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!document.querySelector("main.start") || event.target.closest("input") || !text) return;
  event.preventDefault();
  openBlob(new Blob([text]), "Pasted cells.tsv");
});

function exampleCard({ name, title, shows }) {
  const onclick = () =>
    opening(async () => {
      const { source, ...settings } = await call("example", { name });
      await openFile(source, settings);
    });
  return h("button.example", { onclick }, h("b", null, title), h("small", null, shows));
}

function studyRow(study) {
  const isOpen = study.id === state.study?.id;
  const { id, name, changed, scenarios } = isOpen ? state.study : study;
  const when = new Date(changed).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const latest = async () => (await recallAll()).find((each) => each.id === id) ?? study;
  const remove = () => confirm(`Delete the study ${name} for good?`) && opening(() => forget(id));
  return h(
    "li",
    null,
    h("button.link", { onclick: () => opening(async () => open(await latest())) }, name),
    h("small", null, `${counted(scenarios.length, "scenario")}, ${when}`),
    iconButton("close", `Delete ${name}`, remove, { disabled: isOpen }),
  );
}

export const startStep = () =>
  h(
    "div.sheet-of-paper",
    null,
    h("h1", null, "Start with your tasks"),
    h(
      "p.note",
      null,
      "One row for each task, with its time and the tasks that must come before it. Nothing leaves this machine.",
    ),
    h(
      "div.ways-in",
      null,
      h(
        "div.drop",
        null,
        icon("file"),
        h("b", null, "Drop a file here"),
        h("small", null, "Excel, CSV, ODS, JSON, .alb, or a saved study"),
        filePicker("label.button.primary", "Choose a file", openBlob),
      ),
      h("textarea", {
        "aria-label": "Paste cells",
        placeholder: "Or copy the cells in Excel, and paste them here.",
      }),
    ),
    examples.length > 0 && [
      h("h2", null, "Or try an example"),
      h("div.examples", null, examples.map(exampleCard)),
    ],
    kept.length > 0 && [
      h("h2", null, "Studies kept in this browser"),
      h("ul.studies", null, kept.map(studyRow)),
    ],
  );
