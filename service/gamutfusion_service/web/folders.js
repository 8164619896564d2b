// The files of a choice or a drop, which may hold folders. A file in a folder is named by its path there.

// What systems leave in folders, and nobody ordered.
const CLUTTER = /(^|\/)(\.|~\$|__MACOSX\/|thumbs\.db$|desktop\.ini$)/i;

/** `found` is pairs of a path and a file. One folder that holds them all is left out of the names. */
function named(found) {
  const folders = new Set(found.map(([path]) => path.slice(0, path.indexOf("/") + 1)));
  const shared = folders.size === 1 ? [...folders][0] : "";
  return found
    .filter(([path]) => !(path.includes("/") && CLUTTER.test(path.slice(path.indexOf("/")))))
    .map(([path, file]) => new File([file], path.slice(shared.length)));
}

const byPath = ([one], [other]) => one.localeCompare(other, undefined, { numeric: true });

export function chosenFiles({ files, webkitdirectory }) {
  return webkitdirectory ? named([...files].map((file) => [file.webkitRelativePath, file]).sort(byPath)) : [...files];
}

async function filesUnder(entry) {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((resolve, reject) => entry.file(resolve, reject))]];
  const [reader, found] = [entry.createReader(), []];
  // A reader gives a large folder in parts.
  for (let part; (part = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length; ) {
    for (const each of part) found.push(...(await filesUnder(each)));
  }
  return found.sort(byPath);
}

export async function droppedFiles({ items, files }) {
  // The items are gone once the event has returned, so they are all taken first.
  const entries = [...items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  if (!entries.some(({ isDirectory }) => isDirectory)) return [...files];
  return named((await Promise.all(entries.map(filesUnder))).flat());
}
