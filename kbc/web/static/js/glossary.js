// The list of a paper's symbols.

import { correctMeaning, rejectMeaning } from "./curating.js";
import { button, fragment, h } from "./dom.js";

export function glossary(context) {
  const entries = distinct(context.paper.meanings).map((meaning) => entry(context, meaning));
  const list = h("div.glossary", {}, entries.length ? entries : h("p.muted", {}, "No described symbol was found."));
  const warnings = context.paper.warnings.map((warning) => h("p.muted", {}, warning));
  return [h("h2", {}, "Symbols"), list, warnings.length > 0 && [h("h2", {}, "Warnings"), warnings]];
}

export function measure({ html }) {
  return h("span.measure", {}, html.value && fragment(html.value), " ", html.unit && fragment(html.unit));
}

export function placeOfMeaning(meaning) {
  return { region: meaning.region, page: meaning.page ?? undefined, meaning };
}

/** In reading order. A meaning that the paper gives twice is listed once, with the unit and value of either. */
function distinct(meanings) {
  const found = new Map();
  for (const meaning of meanings) {
    const key = `${meaning.symbol} ${meaning.description.toLowerCase()}`;
    const first = found.get(key) ?? meaning;
    found.set(key, { ...first, html: { ...meaning.html, ...first.html } });
  }
  return [...found.values()].sort((a, b) => a.sentence_id - b.sentence_id);
}

function entry(context, meaning) {
  const jump = { onclick: () => context.go(placeOfMeaning(meaning)), disabled: meaning.region === null };
  const tick = meaning.curated && h("span.tick", { title: "Curated" }, "✓");
  const correct = button("Correct…", null, () => correctMeaning(context, meaning));
  const reject = button("Reject", null, () => rejectMeaning(context, meaning));
  return h(
    "div.entry",
    {},
    h("span.symbol", {}, fragment(meaning.html.symbol)),
    h("button.words", jump, fragment(meaning.html.description), tick),
    measure(meaning),
    h("div.edits", {}, correct, reject),
  );
}
