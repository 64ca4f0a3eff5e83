// Studies are kept in the browser's database, so they outlive a reload and the server.

const finished = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

let database;

async function studies(mode) {
  if (!database) {
    const opening = indexedDB.open("albp-rs", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("studies", { keyPath: "id" });
    database = await finished(opening);
  }
  return database.transaction("studies", mode).objectStore("studies");
}

async function write(action) {
  const store = await studies("readwrite");
  action(store);
  store.transaction.commit();
  await finished(store.transaction);
}

export const keep = (study) => write((store) => store.put(study));
export const forget = (id) => write((store) => store.delete(id));
export const recall = async (id) => finished((await studies("readonly")).get(id));

/** Return every study, the latest first. */
export async function recallAll() {
  const all = await finished((await studies("readonly")).getAll());
  return all.sort((one, other) => other.changed - one.changed);
}
