// Show an order: its state, its pages and plates, and findings that lead to their places.

import { curlCard } from "../curl.js";
import { button, card, el, facts, fill, hint } from "../dom.js";
import { count, list } from "../format.js";
import { fieldsOf, orderOf } from "../jobs/orders.js";
import { findingsList } from "./findings.js";
import { pageViewer } from "./pages.js";
import { offering, resultHead } from "./result-head.js";

const STANDARDS = { x4: "PDF/X-4", x1a: "PDF/X-1a" };
const ADVICE = {
  pdf: {
    ready: "The press file can be printed.",
    needs_approval: "Have the customer approve the warnings before you print.",
    rejected: "Do not print this. Tell the customer what to change.",
  },
  preflight: {
    ready: "No fault was found. Only finishing the order gives the product’s inks, bleed and standard.",
    needs_approval: "The file has warnings as it came. Finishing the order may mend them.",
    rejected: "The file cannot be printed as it came. Finishing the order may mend it.",
  },
};

function pageFacts({ page_facts = [], ink_limit }, page) {
  if (!page_facts[page - 1]) return hint("This job did not measure its pages.");
  const { trim_mm, bleed_mm, inks, coverage, max_ink } = page_facts[page - 1];
  const [trim, bleed] = [trim_mm, bleed_mm].map((lengths) => lengths.map((each) => +each.toFixed(1)));
  const bySide = list(["left", "bottom", "right", "top"].map((side, index) => `${bleed[index]}\u00a0mm ${side}`));
  return facts({
    Trim: `${trim.join(" × ")} mm`,
    Bleed: new Set(bleed).size > 1 ? bySide : bleed[0] ? `${bleed[0]} mm` : "None",
    "Total ink": max_ink !== null && `Up to ${Math.round(max_ink)}%${ink_limit ? `, with a limit of ${ink_limit}%` : ""}`,
    "Mean ink": coverage?.map((mean, index) => `${inks[index]}\u00a0${mean.toFixed(1)}%`).join(", "),
  });
}

/** `again` runs the order with changes, if that can be done. */
export function orderResult(job, again) {
  const { findings, pages, pdfx, pdf_standard } = job.result;
  const order = orderOf(job);
  const aboutPage = el("div");
  const describe = (page) => fill(aboutPage, card(`Page ${page}`, pageFacts(job.result, page)));
  const press = (chosen) => listed.querySelectorAll("[aria-pressed]").forEach((each) => (each.ariaPressed = each === chosen));
  const viewer = pageViewer(job, (page, finding) => {
    describe(page);
    if (!finding) press(null);
  });
  const listed = findingsList(findings, offering(job, again), (finding, chosen) => {
    press(chosen);
    viewer?.point(finding);
  });
  const isCheck = job.kind === "preflight";
  // A check's job does not hold the options of a conversion, so only the tab that sent it knows the whole order.
  const finish = isCheck && order.file && el("div", {}, button("Finish this order", () => again({ kind: "pdf" })));
  const withPlates = again && !job.options.plates && el("div", {}, button("Run again with plates", () => again({})));
  const side = el("div", { class: "stack" }, card("Findings", findings.length ? listed : hint("Nothing was found."), finish), describe(1), withPlates);
  const made = isCheck ? "Checked only" : (STANDARDS[pdf_standard] ?? (pdfx ? STANDARDS.x4 : "Not PDF/X"));
  return [
    resultHead(job, again, `${made} · ${count(pages, "page")}`, ADVICE[job.kind]),
    viewer ? el("div", { class: "cards document" }, viewer.element, side) : side,
    order.file && curlCard(order.kind, fieldsOf({ ...order, options: { ...order.options, report: true } })),
  ];
}
