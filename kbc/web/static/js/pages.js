// The Pages tab: a page with its regions drawn over it, beside its equations as they were read.

import { fill, h, single } from "./dom.js";
import { glossary } from "./glossary.js";
import { onKeys } from "./keys.js";
import { drawnRegion } from "./region.js";
import { namedBox, pager, position, sheet } from "./sheet.js";

export function pagesTab(context) {
  const { paper, settings, signal, go } = context;
  const pages = pager(paper, go);
  const [holder, equations] = [h("div"), h("div.equations")];
  const toggle = h("input", { type: "checkbox", checked: true });
  toggle.addEventListener("change", () => holder.classList.toggle("bare", !toggle.checked));
  let drawn = {};

  function draw(page) {
    const size = paper.pages.find(({ number }) => number === page);
    const { element, layer } = sheet(`/api/documents/${paper.document}/pages/${page}/image`, size);
    const regions = paper.regions.filter((region) => region.page === page);
    const displays = regions.filter(({ kind }) => kind === "equation");
    const cards = new Map(displays.map((region) => [region, drawnRegion(context, region)]));
    for (const region of regions.filter(({ box }) => box)) {
      const box = namedBox(region, size, settings, { "data-region": region.region });
      layer.append(box, printedSymbols(region, size));
      if (cards.has(region)) pair(box, cards.get(region));
    }
    fill(holder, element).parentElement.scrollTop = 0;
    fill(equations, cards.size > 0 && [h("h2", {}, "Equations on this page"), ...cards.values()]);
    return { page, size, layer };
  }

  function show({ page, region, meaning }) {
    if (page !== drawn.page) drawn = draw(page);
    pages.show(page);
    for (const old of holder.querySelectorAll(".line")) old.remove();
    const lines = (meaning?.lines ?? []).filter((line) => line.page === page);
    const marks = lines.map((line) => position(h("div.line"), line.box, drawn.size));
    drawn.layer.prepend(...marks);
    const lit = marks.length ? marks : [holder.querySelector(`.box[data-region="${region}"]`)];
    single(holder, "lit", lit);
    lit[0]?.scrollIntoView({ block: "center" });
  }

  onKeys(signal, { ArrowLeft: () => pages.turn(-1), ArrowRight: () => pages.turn(1) });
  const tools = h("div.tools", {}, pages.element, h("label", {}, toggle, " Regions"));
  return { stage: [tools, holder], side: [equations, glossary(context)], show };
}

function printedSymbols({ region, symbols }, size) {
  const spots = symbols.map(({ symbol, box }) => position(h("div.spot", { "data-symbol": symbol }), box, size));
  return h("div", { "data-region": region }, spots);
}

/** Pointing at an equation on the page shows it in the list, and the other way round. */
function pair(box, card) {
  for (const element of [box, card]) {
    element.addEventListener("pointerenter", () => [box, card].forEach((each) => each.classList.add("paired")));
    element.addEventListener("pointerleave", () => [box, card].forEach((each) => each.classList.remove("paired")));
  }
  box.addEventListener("pointerenter", () => card.scrollIntoView({ block: "nearest" }));
}
