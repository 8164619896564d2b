// The curl command that makes the same job.

import { hasKey } from "./api.js";
import { button, el } from "./dom.js";

const quoted = (text) => (/^[\w@=:/.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

const asText = (value) => (typeof value === "string" ? value : JSON.stringify(value));

function argument([name, value]) {
  if (value instanceof File) {
    // curl has quoting of its own within -F, and reads standard input for a file called "-".
    const path = /^\w[\w.-]*$/.test(value.name) ? value.name : `"./${value.name.replace(/["\\]/g, "\\$&")}"`;
    return `-F ${quoted(`${name}=@${path}`)}`;
  }
  return `--form-string ${quoted(`${name}=${asText(value)}`)}`;
}

export function curlCard(kind, fields) {
  const command = [
    `curl ${quoted(new URL(`v1/${kind}`, location.href).href)}`,
    "-H 'Prefer: wait=300'",
    ...(hasKey() ? ['-H "Authorization: Bearer $KEY"'] : []),
    ...Object.entries(fields).filter(([, value]) => value instanceof File || !["", "{}"].includes(asText(value))).map(argument),
  ].join(" \\\n  ");
  const text = el("pre", {}, command);
  const outcome = el("small", { role: "status" });

  async function copy() {
    try {
      await navigator.clipboard.writeText(command);
      outcome.textContent = "Copied";
    } catch {
      // There is no clipboard for a page that another machine serves over plain HTTP.
      getSelection().selectAllChildren(text);
      outcome.textContent = "Selected: now press Ctrl+C";
    }
  }

  const tools = el("div", { class: "row" }, outcome, button("Copy", copy));
  return el("section", { class: "card" }, el("div", { class: "row apart" }, el("h3", {}, "The same with curl"), tools), text);
}
