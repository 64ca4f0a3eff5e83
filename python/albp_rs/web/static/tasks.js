// Step 1: the table as it was read, and the means to correct it.

import { counted, h, input, select, tabs } from "./dom.js";
import { fileOf, filePicker } from "./files.js";
import { correct, setReading, sheetTable, taskTable } from "./tables.js";
import { change, goTo, newId, plan, save, show, state } from "./state.js";

const PAGE = 200;
const UNITS = [
  ["s", "seconds"],
  ["min", "minutes"],
  ["h", "hours"],
  ["ms", "milliseconds"],
  ["cmin", "centiminutes"],
  ["dmh", "DMH"],
  ["tmu", "TMU"],
];

function pager(count, first) {
  const starts = Array.from({ length: Math.ceil(count / PAGE) }, (_, page) => page * PAGE);
  const pages = starts.map((start) => [
    start,
    `${start + 1} to ${Math.min(start + PAGE, count)} of ${count}`,
  ]);
  return (
    count > PAGE && select("Rows shown", pages, first, (start) => show({ first: Number(start) }))
  );
}

function setting(label, name, choices, unset) {
  const choose = (value) => setReading(name, value);
  const list = select(label, [["", unset], ...choices], plan().reading[name], choose);
  return h("label.field", null, label, list);
}

function typedSetting(label, name, placeholder) {
  const field = input(label, plan().reading[name], (text) => setReading(name, text), {
    placeholder,
  });
  return h("label.field", null, label, field);
}

const attachSkills = (blob) =>
  change(async () => {
    const skills = newId();
    save({ files: { ...state.study.files, [skills]: await fileOf(blob) } });
    return { skills };
  });

function skillsSettings(sheets) {
  const file = state.study.files[plan().skills];
  const detach = () => change(() => ({ skills: null }));
  return [
    h(
      "div.field",
      null,
      "Skills matrix",
      file
        ? h("span", null, file.name, " ", h("button.link", { onclick: detach }, "Remove"))
        : filePicker("label.button", "Add a file…", attachSkills),
    ),
    !file && sheets.length > 1 && setting("Or its sheet", "skills", sheets, "None"),
    (file || plan().reading.skills) &&
      typedSetting("Its cells hold", "skills_as", "times, percent, 3+"),
  ];
}

function settings(account) {
  const sheets = account.sheets.map((name) => [name, name]);
  const isTable = account.rows.length > 0;
  return [
    h("h2", null, "Reading"),
    sheets.length > 1 &&
      h(
        "label.field",
        null,
        "Sheet",
        select("Sheet", sheets, account.sheet, (sheet) =>
          // Corrections name rows and columns of the sheet that they were made on.
          change(() => ({ reading: { sheet }, cells: {} })),
        ),
      ),
    sheets.length > 1 && setting("Precedences", "precedences", sheets, "As found"),
    setting("Times are in", "time_unit", UNITS, "As found"),
    isTable &&
      h(
        "details",
        null,
        h("summary", null, "More settings"),
        typedSetting("Header row", "header_row", account.header_row ?? "none"),
        setting(
          "Decimals after a",
          "decimal",
          [
            ["point", "point"],
            ["comma", "comma"],
          ],
          "As found",
        ),
        typedSetting("Encoding", "encoding", "As found"),
        typedSetting("Rating", "rating", "100%"),
        typedSetting("Allowance", "allowance", "0%"),
      ),
    skillsSettings(sheets),
  ];
}

function findings({ error, warnings, notes, tasks, summary }) {
  const fix = ({ label, options }) => h("button", { onclick: () => correct(options) }, label);
  return [
    error
      ? h(
          "div.verdict.infeasible",
          null,
          h("b", null, "This cannot be read yet."),
          h("p.lines", null, error),
        )
      : h(
          "div.verdict",
          { class: { optimal: !warnings.length } },
          h(
            "b",
            null,
            `${counted(tasks.length, "task")}${warnings.length ? `, ${counted(warnings.length, "warning")}` : ""}. `,
          ),
          summary,
        ),
    warnings.map(({ text, fixes }) =>
      h("div.warning", null, h("p", null, text), h("div.row", null, fixes.map(fix))),
    ),
    h(
      "button.primary.wide",
      { disabled: Boolean(error), onclick: () => goTo("goal") },
      "Next: set the goal",
    ),
    notes.length > 0 &&
      h(
        "ul.notes",
        null,
        notes.map((note) => h("li", null, note)),
      ),
  ];
}

export function tasksStep() {
  const { account, screen } = state;
  const tables = [
    account.rows.length > 0 && ["sheet", "The sheet as read"],
    account.tasks.length > 0 && ["tasks", "Times and precedences"],
  ].filter(Boolean);
  const table = tables.find(([key]) => key === screen.table)?.[0] ?? tables[0]?.[0];
  const rows = table === "sheet" ? account.rows : account.tasks;
  const first = screen.first < rows.length ? screen.first : 0;
  const { reading, cells, edits, source } = plan();
  const corrected = [reading, cells, edits].some((each) => Object.keys(each).length);
  const reset = () => change(() => ({ reading: {}, cells: {}, edits: {} }));
  return [
    h(
      "section.stage",
      null,
      h(
        "div.bar",
        null,
        h("h1", null, state.study.files[source].name),
        tables.length > 1 && tabs(tables, table, (chosen) => show({ table: chosen, first: 0 })),
        pager(rows.length, first),
        corrected && h("button.link", { onclick: reset }, "Discard corrections"),
      ),
      h(
        "p.note",
        null,
        table === "sheet"
          ? "Choose what each column holds, tick the rows that are tasks, or type over any cell."
          : table &&
              "These are the figures that the solver uses. Type over a time or a list of predecessors.",
      ),
      table &&
        h(
          "div.grid-frame",
          { key: `${table} ${first}` },
          (table === "sheet" ? sheetTable : taskTable)(rows.slice(first, first + PAGE)),
        ),
    ),
    h("aside", null, findings(account), settings(account)),
  ];
}
