// Files to and from the user's disk. A study holds each as {name, data}, with data in base64.

import { h } from "./dom.js";

export function fileOf(blob, name = blob.name) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name, data: reader.result.split(",")[1] ?? "" });
    reader.onerror = () => reject(new Error(`${name} cannot be read. Is it a folder?`));
    reader.readAsDataURL(new Blob([blob]));
  });
}

export const textOf = (file) =>
  new TextDecoder().decode(Uint8Array.from(atob(file.data), (letter) => letter.charCodeAt(0)));

export function download(blob, name) {
  const link = Object.assign(document.createElement("a"), { download: name });
  link.href = URL.createObjectURL(blob);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function filePicker(selector, text, take) {
  const onchange = ({ target }) => {
    if (target.files.length) take(target.files[0]);
    target.value = "";
  };
  return h(selector, null, text, h("input.unseen", { type: "file", onchange }));
}
