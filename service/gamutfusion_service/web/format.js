// Numbers and names as people read them.

export function percent(share) {
  if (share > 0 && share < 0.01) return "under 1%";
  return `${Math.round(100 * share)}%`;
}

export function fileSize(bytes) {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

export const count = (number, noun) => `${number.toLocaleString("en-GB")} ${noun}${number === 1 ? "" : "s"}`;

export const list = (items) => new Intl.ListFormat("en-GB").format(items);

export function describeSource({ width, height, format, colour_name, colour_origin }) {
  const assumed = colour_origin === "assumed" ? " (assumed)" : "";
  return `${width} × ${height} px · ${format.toUpperCase()} · ${colour_name}${assumed}`;
}
