// The list of a paper's symbols.

import { fill, fragment, h } from "./dom.js";

export function glossary({ paper, go }) {
  const list = h("div.glossary");
  const entry = (meaning) =>
    h(
      "button.entry",
      { onclick: () => go(placeOfMeaning(meaning)), disabled: meaning.region === null },
      h("span.symbol", {}, fragment(meaning.html.symbol)),
      h("span", {}, fragment(meaning.html.description), meaning.curated && h("span.tick", { title: "Curated" }, "✓")),
      measure(meaning),
    );

  function update() {
    // A meaning that the paper gives twice is listed once.
    const distinct = new Map(paper.meanings.toReversed().map((each) => [`${each.symbol} ${each.description}`, each]));
    const inOrder = [...distinct.values()].sort((a, b) => a.sentence_id - b.sentence_id);
    fill(list, inOrder.length ? inOrder.map(entry) : h("p.muted", {}, "No described symbol was found."));
  }

  list.addEventListener("stale", update);
  update();
  const warnings = paper.warnings.map((warning) => h("p.muted", {}, warning));
  return [h("h2", {}, "Symbols"), list, warnings.length > 0 && [h("h2", {}, "Warnings"), warnings]];
}

export function measure({ html }) {
  return h("span.measure", {}, html.value && fragment(html.value), " ", html.unit && fragment(html.unit));
}

export function placeOfMeaning(meaning) {
  return { region: meaning.region, page: meaning.page ?? undefined, meaning };
}
