// The Text tab: a paper to read from top to bottom.

import { h, single } from "./dom.js";
import { glossary } from "./glossary.js";
import { drawnRegion } from "./pointing.js";

const LEFT_OUT = ["page_header", "page_footer", "equation_label"];
const ADVICE = "Point at a symbol to see its meaning. To give it one, select words and then click it.";

export function textTab(context) {
  const { paper } = context;
  const shown = paper.regions.filter((region) => !LEFT_OUT.includes(region.kind));
  const article = h("article.card.prose", {}, shown.map((region) => block(paper, region)));

  function show({ region, page, meaning }) {
    const home = article.querySelector(`[data-region="${region}"]`);
    const sentence = [...article.querySelectorAll(`[data-sentence="${meaning?.sentence_id}"]`)];
    const lit = sentence.length ? sentence : [home?.querySelectorAll("tr")[meaning?.row] ?? home];
    single(article, "lit", lit);
    const firstOfPage = page > 1 && article.querySelector(`[data-region="${shown.find((each) => each.page === page)?.region}"]`);
    if (lit[0]) lit[0].scrollIntoView({ block: "center" });
    else if (firstOfPage) firstOfPage.scrollIntoView();
    else article.parentElement.scrollTop = 0;
  }

  return { stage: article, side: [glossary(context), h("p.muted.advice", {}, ADVICE)], show };
}

function block(paper, region) {
  const element = drawnRegion(region);
  const isUnread = region.kind === "equation" && !region.latex;
  if (region.kind === "figure" || isUnread) {
    const src = `/api/documents/${paper.document}/regions/${region.region}/image`;
    const name = `${isUnread ? "Equation" : "Figure"} ${region.label ?? ""}`.trim();
    const onerror = () => element.replaceChildren(h("p.absent", {}, `${name}: its picture is not at hand`));
    element.replaceChildren(h("img", { src, alt: name, loading: "lazy", onerror }));
  }
  return element;
}
