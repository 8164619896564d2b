// Put files into one ZIP. Press files are compressed already, so they are stored as they are.

/** The format's own limit, less room for the directory. */
export const MAX_ZIP_BYTES = 4e9;

const UTF8_NAMES = 1 << 11;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

function updatedCrc(crc, bytes) {
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return crc;
}

async function crc32(blob) {
  const step = 1 << 23;
  let crc = -1;
  for (let at = 0; at < blob.size; at += step) crc = updatedCrc(crc, new Uint8Array(await blob.slice(at, at + step).arrayBuffer()));
  return ~crc;
}

const shorts = (...values) => Uint16Array.from(values);
const longs = (...values) => Uint32Array.from(values);

const dosTime = (date) => shorts(
  (date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() >> 1),
  ((date.getFullYear() - 1980) << 9) | ((date.getMonth() + 1) << 5) | date.getDate(),
);

/** Many disks tell names apart neither by case nor by how an accent is encoded. */
function unusedName(name, used) {
  const key = (text) => text.normalize().toLowerCase();
  let unused = name;
  for (let number = 2; used.has(key(unused)); number++) unused = name.replace(/(\.[^.]*)?$/, ` (${number})$1`);
  used.add(key(unused));
  return unused;
}

/** `files` is pairs of a name and a blob. A name that comes again gets a number. */
export async function zip(files) {
  const [contents, directory, used] = [[], [], new Set()];
  let offset = 0;
  for (const [given, blob] of files) {
    const name = new TextEncoder().encode(unusedName(given, used));
    const header = [shorts(20, UTF8_NAMES, 0), dosTime(new Date()), longs(await crc32(blob), blob.size, blob.size), shorts(name.length, 0)];
    // Marked as a plain file from Unix, since some programs take any other's name for code page 437.
    directory.push(longs(0x02014b50), shorts(0x0314), ...header, shorts(0, 0, 0), longs(0o100644 << 16, offset), name);
    contents.push(new Blob([longs(0x04034b50), ...header, name, blob]));
    offset += contents.at(-1).size;
  }
  const listing = new Blob(directory);
  const end = [longs(0x06054b50), shorts(0, 0, files.length, files.length), longs(listing.size, offset), shorts(0)];
  return new Blob([...contents, listing, ...end], { type: "application/zip" });
}
