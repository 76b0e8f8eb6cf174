// The list of papers, with the place to upload more.

import { get } from "./api.js";
import { button, counted, fill, h, notice } from "./dom.js";
import { complain } from "./toast.js";
import { uploader } from "./uploader.js";

const PAPERS_A_PAGE = 50;

export async function corpus({ settings, signal }) {
  const count = h("p.muted");
  const list = h("div");
  const filter = h("input", { type: "search", placeholder: "Filter by title or file", "aria-label": "Filter" });
  let latest = 0;

  async function load(offset = 0) {
    const ticket = ++latest;
    const { total, documents } = await get("/documents", { name: filter.value, limit: PAPERS_A_PAGE, offset });
    if (ticket !== latest) return;
    count.textContent = `${counted(total, "paper")} in ${settings.name}`;
    const empty = filter.value
      ? notice("No paper has that name")
      : notice("No papers yet", "Upload one, or run kbc build.");
    fill(list, total ? [table(documents), pager(offset, total, reload)] : empty);
  }

  const reload = (offset) => load(offset).catch(complain);
  filter.addEventListener("input", () => reload());
  await load();
  const head = h("div.heading", {}, h("div", {}, h("h1", {}, "Papers"), count), filter);
  return h("section.column", {}, head, uploader(settings, signal, reload), list);
}

function table(documents) {
  const numbers = ["Pages", "Equations", "Symbols"].map((name) => h("th.number", {}, name));
  const head = h("thead", {}, h("tr", {}, h("th", {}, "Title"), numbers));
  return h("div.card", {}, h("table.papers", {}, head, h("tbody", {}, documents.map(row))));
}

function row(paper) {
  const title = paper.title || paper.file;
  if (paper.status === "failed") {
    return h("tr", {}, h("td", { colspan: 4 }, h("strong", {}, title), h("p.failure", {}, `Failed: ${paper.error}`)));
  }
  const name = [
    h("a", { href: `#/papers/${paper.document}` }, title),
    h("p.muted", { title: paper.source }, paper.file),
  ];
  const numbers = [paper.pages ?? "–", paper.equations, paper.symbols].map((number) => h("td.number", {}, number));
  return h("tr", {}, h("td", {}, name), numbers);
}

function pager(offset, total, load) {
  const end = Math.min(offset + PAPERS_A_PAGE, total);
  const previous = offset > 0 && button("Previous", null, () => load(offset - PAPERS_A_PAGE));
  const next = end < total && button("Next", null, () => load(end));
  return (previous || next) && h("div.actions", {}, previous, h("span.muted", {}, `${offset + 1}–${end}`), next);
}
