// Starting a study, and the one file that holds all of it.

import { download, textOf } from "./files.js";
import { newId, open, save, state } from "./state.js";

const FORMAT_VERSION = 1;
const EMPTY_PLAN = {
  ...{ source: "", skills: null, reading: {}, cells: {}, edits: {}, instance: null },
  ...{ options: {}, line: null, pins: [], locks: [], proof: null },
};

/** Open a saved study, or start one on a file of tasks. The study that was open stays kept. */
export async function openFile(file, { skills, ...settings } = {}) {
  const fields = savedStudy(file) ?? {
    name: file.name.replace(/\.\w+$/, ""),
    files: { tasks: file, ...(skills && { skills }) },
    plan: { ...EMPTY_PLAN, source: "tasks", skills: skills ? "skills" : null, ...settings },
    scenarios: [],
  };
  const step = fields.plan.line ? "line" : "tasks";
  try {
    await open({ ...fields, id: newId(), origin: file, step, past: [], future: [] });
  } finally {
    save();
  }
}

export function downloadStudy() {
  const { name, files, plan, scenarios } = state.study;
  const study = { format_version: FORMAT_VERSION, kind: "study", name, files, plan, scenarios };
  download(new Blob([JSON.stringify(study)]), `${name}.study.json`);
}

function savedStudy(file) {
  const start = textOf({ data: file.data.slice(0, 400) });
  if (!/^\s*\{/.test(start)) return null;
  const damaged = new Error(`${file.name} is a damaged study, and cannot be opened.`);
  let study;
  try {
    study = JSON.parse(textOf(file));
  } catch {
    if (/"kind":\s*"study"/.test(start)) throw damaged;
  }
  if (study?.kind !== "study") return null;
  if (study.format_version !== FORMAT_VERSION) {
    throw new Error(
      `${file.name} has format_version ${study.format_version}, but this release reads version ` +
        `${FORMAT_VERSION}. A later version needs a later albp-rs.`,
    );
  }
  const kindOf = (value) => Object.prototype.toString.call(value);
  const planOf = (saved) => {
    const plan = { ...EMPTY_PLAN, ...saved };
    const fits = ([key, empty]) => empty === null || kindOf(plan[key]) === kindOf(empty);
    if (!Object.entries(EMPTY_PLAN).every(fits) || !study.files?.[plan.source]?.name) throw damaged;
    return plan;
  };
  if (!Array.isArray(study.scenarios)) throw damaged;
  return {
    name: String(study.name),
    files: study.files,
    plan: planOf(study.plan),
    scenarios: study.scenarios.map((each) => ({
      name: String(each?.name),
      plan: planOf(each?.plan),
    })),
  };
}
