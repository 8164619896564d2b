// What this browser remembers of its jobs. The service keeps no file names.

const PREFIX = "gamutfusion-job-";
const KEEP_MS = 30 * 24 * 3600 * 1000;

// Storage may be blocked or full, so this tab's notes are also kept here, with their files.
const ofThisTab = new Map();

function quietly(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

export const noteOf = (id) => ofThisTab.get(id) ?? quietly((storage) => JSON.parse(storage.getItem(PREFIX + id)));

/** A note is `{order, comparisons}`, or `{hidden: true}` for a job that only serves another's result. */
export function keepNote(id, note) {
  ofThisTab.set(id, note);
  const text = JSON.stringify({ ...note, madeAt: Date.now() }, (name, value) => (value instanceof File ? undefined : value));
  quietly((storage) => storage.setItem(PREFIX + id, text));
}

export const hide = ({ id }) => keepNote(id, { hidden: true });

export function forgetOldNotes() {
  quietly((storage) => {
    for (const key of Object.keys(storage).filter((each) => each.startsWith(PREFIX))) {
      if (JSON.parse(storage.getItem(key)).madeAt < Date.now() - KEEP_MS) storage.removeItem(key);
    }
  });
}
