// The Text tab: a paper to read from top to bottom.

import { h, single } from "./dom.js";
import { glossary } from "./glossary.js";
import { drawnRegion } from "./region.js";

const LEFT_OUT = ["page_header", "page_footer", "equation_label"];
const ADVICE = "Point at a symbol to see its meaning. To give it one, select words and then click it.";

export function textTab(context) {
  const { paper } = context;
  const shown = paper.regions.filter((region) => !LEFT_OUT.includes(region.kind));
  const article = h(
    "article.card.prose",
    {},
    shown.map((region) => drawnRegion(context, region)),
  );
  const blockOf = (region) => article.querySelector(`[data-region="${region}"]`);

  function show({ region, page, meaning }) {
    const home = blockOf(region);
    const sentence = [...article.querySelectorAll(`[data-sentence="${meaning?.sentence_id}"]`)];
    const lit = sentence.length ? sentence : [home?.querySelectorAll("tr")[meaning?.row] ?? home];
    single(article, "lit", lit);
    const firstOfPage = page > 1 && blockOf(shown.find((each) => each.page === page)?.region);
    if (lit[0]) lit[0].scrollIntoView({ block: "center" });
    else if (firstOfPage) firstOfPage.scrollIntoView();
    else article.parentElement.scrollTop = 0;
  }

  return { stage: article, side: [glossary(context), h("p.muted.advice", {}, ADVICE)], show };
}
