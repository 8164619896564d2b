// Build elements. Strings only ever become text nodes, so a file's name cannot become markup.

export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else element.setAttribute(name, value);
  }
  return fill(element, ...children);
}

/** Replace the children. Lists are flattened, and `false`, null and undefined are left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child !== false && child != null));
  return element;
}

export const part = (root, name) => root.querySelector(`[data-part="${name}"]`);

export const button = (label, onclick, attributes = {}) =>
  el("button", { type: "button", onclick, ...attributes }, label);

export const card = (title, ...content) => el("section", { class: "card" }, el("h3", {}, title), content);

export const hint = (...content) => el("p", { class: "hint" }, content);

export const heading = (title, detail) =>
  el("div", { class: "title" }, el("h2", { tabindex: -1 }, title), hint(detail));

/** Buttons of which one is pressed, at first the first. `choices` is a Map from values to labels. */
export function segments(name, choices, onChoice) {
  const buttons = [...choices].map(([value, label], index) => {
    const choose = ({ currentTarget }) => {
      for (const each of buttons) each.setAttribute("aria-pressed", each === currentTarget);
      onChoice(value);
    };
    return button(label, choose, { "aria-pressed": index === 0 });
  });
  return el("div", { class: "segments", role: "group", "aria-label": name }, buttons);
}

export const facts = (pairs) =>
  el("dl", {}, Object.entries(pairs).map(([name, value]) => value ? [el("dt", {}, name), el("dd", {}, value)] : null));

export function table(headers, rows) {
  const row = ([first, ...cells]) =>
    el("tr", {}, el("th", { scope: "row" }, first), cells.map((cell) => el("td", {}, cell)));
  const head = el("tr", {}, headers.map((header) => el("th", { scope: "col" }, header)));
  return el("table", {}, el("thead", {}, head), el("tbody", {}, rows.map(row)));
}
