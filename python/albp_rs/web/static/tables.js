// The two tables of step 1: the sheet cell by cell, and the tasks that came of it.

import { h, input, select } from "./dom.js";
import { change, plan, state, withEntry, withMember } from "./state.js";

const COLUMN_OPTIONS = {
  id: "id_column",
  time: "time_column",
  predecessors: "predecessor_column",
  successors: "successor_column",
};
const OPPOSITES = { skip_rows: "keep_rows", keep_rows: "skip_rows" };

export const setReading = (name, value) =>
  change(({ reading }) => ({ reading: withEntry(reading, name, value) }));

/** Add options to the reading: lists grow, tables of names are updated, the rest is replaced. */
export const correct = (options) =>
  change(({ reading }) => {
    for (const [name, value] of Object.entries(options)) {
      const [old, opposite] = [reading[name], OPPOSITES[name]];
      let merged = value;
      if (Array.isArray(value))
        merged = value.reduce((all, one) => withMember(all, one, true), old);
      else if (value && typeof value === "object") merged = { ...old, ...value };
      reading = withEntry(reading, name, merged);
      if (opposite && value) {
        reading = withEntry(
          reading,
          opposite,
          reading[opposite]?.filter((row) => !value.includes(row)),
        );
      }
    }
    return { reading };
  });

/** Give a column a role. If only one column can have it, the one that had it is set aside. */
function setRole(letter, role) {
  const { columns, roles } = state.account;
  const single = roles.find((each) => each.key === role).single;
  const rivals = columns.filter((column) => single && column.role === role);
  const setAside = Object.fromEntries(rivals.map((column) => [column.letter, "ignore"]));
  // A remedy may have named the column of either role in an option of its own.
  const named = [role, columns.find((column) => column.letter === letter).role]
    .filter((each) => each in COLUMN_OPTIONS)
    .map((each) => [COLUMN_OPTIONS[each], null]);
  correct({ ...Object.fromEntries(named), roles: { ...setAside, [letter]: role } });
}

function cell(label, value, edited, enter) {
  const size = Math.min(Math.max(String(value).length, 4), 36);
  return h("td", { class: { edited } }, input(label, value, enter, { size, key: label }));
}

export function sheetTable(rows) {
  const { columns, roles, warnings, faults } = state.account;
  const choices = roles.map(({ key, title }) => [key, title]);
  const [doubtful, faulty] = [warnings, faults].map((list) => new Set(list.map(({ row }) => row)));
  const heading = ({ letter, role }) =>
    h(
      "th",
      {
        class: {
          unused: role === "ignore",
          doubtful: warnings.some((each) => each.column === letter),
        },
      },
      h("small", null, letter),
      select(`Role of column ${letter}`, choices, role, (chosen) => setRole(letter, chosen)),
    );
  const line = ({ row, cells, kind, reason }) =>
    h(
      "tr",
      { class: { [kind]: kind !== "task", doubtful: doubtful.has(row), faulty: faulty.has(row) } },
      h(
        "th",
        null,
        h(
          "label",
          null,
          row,
          kind !== "header" &&
            h("input", {
              type: "checkbox",
              "aria-label": `Row ${row} is a task`,
              checked: kind === "task",
              onchange: ({ target }) =>
                correct({ [target.checked ? "keep_rows" : "skip_rows"]: [row] }),
            }),
        ),
      ),
      columns.map(({ letter }, at) => {
        const name = `${letter}${row}`;
        const enter = (text) => change((old) => ({ cells: { ...old.cells, [name]: text } }));
        return cell(`Cell ${name}`, cells[at] ?? "", name in plan().cells, enter);
      }),
      h("td.reason", null, kind === "header" ? "Header" : reason && `Left out: ${reason}`),
    );
  return h(
    "table.cells",
    null,
    h("thead", null, h("tr", null, h("th", null, "Row"), columns.map(heading), h("th"))),
    h("tbody", null, rows.map(line)),
  );
}

export function taskTable(tasks) {
  const { instance, edits } = plan();
  const labelled = tasks.some(({ label }) => label);
  const field = (task, name, label) => {
    const enter = (text) =>
      change((old) => ({
        edits: { ...old.edits, [task.id]: { ...old.edits[task.id], [name]: text } },
      }));
    return cell(`${label} of ${task.id}`, task[name], edits[task.id]?.[name] !== undefined, enter);
  };
  const line = (task) =>
    h(
      "tr",
      null,
      h("th.name", null, task.id),
      labelled && h("td.text", null, task.label),
      task.time === null
        ? h("td.text.reason", null, "by model or operator")
        : field(task, "time", "Time"),
      field(task, "predecessors", "Predecessors"),
    );
  const time = instance?.time_unit ? `Time (${instance.time_unit})` : "Time";
  return h(
    "table.cells",
    null,
    h(
      "thead",
      null,
      h(
        "tr",
        null,
        ["Task", labelled && "Description", time, "Predecessors"].map(
          (text) => text && h("th", null, text),
        ),
      ),
    ),
    h("tbody", null, tasks.map(line)),
  );
}
