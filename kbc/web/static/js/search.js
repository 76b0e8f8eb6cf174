// The hits of a search.

import { get, query } from "./api.js";
import { counted, fragment, h, notice } from "./dom.js";

const MOST_HITS = 50;
const KINDS = { "": "Everything", section: "Text", equation: "Equations", table: "Tables", figure: "Figures" };

export async function search({ parameters }) {
  const q = parameters.get("q") ?? "";
  const kind = parameters.get("kind") ?? "";
  const { hits, widened } = await get("/search", { q, kind, limit: MOST_HITS });
  const tabs = Object.entries(KINDS).map(([name, label]) =>
    h(name === kind ? "a.chosen" : "a", { href: `#/search?${query({ q, kind: name })}` }, label),
  );
  const others = Object.values(widened).flat().join(", ");
  const count = hits.length === MOST_HITS ? `The best ${MOST_HITS} hits` : counted(hits.length, "hit");
  const title = h("div", {}, h("h1", {}, q), h("p.muted", {}, count, others && `; also searched for ${others}`));
  const list = hits.length ? hits.map(card) : notice("Nothing found", "Try fewer or other words.");
  return h("section.column", {}, h("div.heading", {}, title, h("div.tabs", {}, tabs)), list);
}

function card(hit) {
  const kind = hit.kind === "section" ? "text" : `${hit.kind} ${hit.label ?? ""}`;
  const place = [hit.file, hit.page && `page ${hit.page}`, hit.heading].filter(Boolean).join(" · ");
  return h(
    "a.card.hit",
    { href: `#/papers/${hit.document}?${query({ region: hit.region })}` },
    h("div.line", {}, h("strong", {}, hit.title || hit.file), h("span.badge", {}, kind)),
    h("p.muted", {}, place),
    h("div.prose", {}, fragment(hit.html)),
  );
}
