// Calls to the server. The token arrives in the address, and is kept for reloads and other tabs.

export function takeToken() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (token) localStorage.setItem("token", token);
  history.replaceState(null, "", "/");
  return Boolean(token);
}

/** The server could not be asked. The request itself may be sound. */
export class Unreachable extends Error {}

/** Return the JSON of the answer, or a Blob for a file. A refusal is thrown. */
export async function call(name, body) {
  const response = await fetch(`/workbench/${name}`, {
    method: "POST",
    headers: { Authorization: `Bearer ${localStorage.getItem("token")}` },
    body: JSON.stringify(body ?? {}),
  }).catch(() => {
    throw new Unreachable("The server does not answer. Start albp-rs serve again.");
  });
  if (response.status === 401) {
    throw new Unreachable(
      "This page lacks the token. Open the address that albp-rs serve printed.",
    );
  }
  if (response.headers.get("Content-Type") !== "application/json") return response.blob();
  const answer = await response.json();
  if (answer.detail) throw new Error(answer.detail);
  return answer;
}
