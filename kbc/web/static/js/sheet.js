// The picture of a page with boxes on it, and the means to turn pages.

import { button, h, spoken } from "./dom.js";

const OWN_COLOURS = { symbol: [200, 0, 60], description: [0, 125, 110] };

/** The picture, under an empty `layer` for boxes. `size` is in the units of the boxes. */
export function sheet(src, size) {
  const layer = h("div.layer");
  const onerror = () => image.replaceWith(h("p.absent", {}, "No picture of this page is at hand."));
  const image = h("img", { src, alt: "The page", draggable: "false", onerror });
  const element = h("div.sheet", {}, image, layer);
  element.style.aspectRatio = `${size.width} / ${size.height}`;
  return { element, layer };
}

export function position(element, [x0, y0, x1, y1], { width, height }) {
  const shares = { left: x0 / width, top: y0 / height, width: (x1 - x0) / width, height: (y1 - y0) / height };
  for (const [name, share] of Object.entries(shares)) element.style[name] = `${100 * share}%`;
  return element;
}

export function coloured(element, kind, settings) {
  element.style.setProperty("--kind", (OWN_COLOURS[kind] ?? settings.colours[kind]).join(" "));
  return element;
}

export function namedBox({ kind, box, label }, size, settings, attributes) {
  const name = h("span.name", {}, spoken(kind), label && ` ${label}`);
  return coloured(position(h("div.box", { "data-kind": kind, ...attributes }, name), box, size), kind, settings);
}

export function pager(paper, go) {
  const numbers = paper.pages.map((page) => page.number);
  const choice = h(
    "select",
    { "aria-label": "Page" },
    numbers.map((number) => h("option", {}, number)),
  );
  const turn = (by) => {
    const page = numbers[choice.selectedIndex + by];
    if (page) go({ page });
  };
  choice.addEventListener("change", () => turn(0));
  const [back, on] = [button("←", null, () => turn(-1)), button("→", null, () => turn(1))];
  [back.ariaLabel, on.ariaLabel] = ["Previous page", "Next page"];
  const element = h("div.pager", {}, back, h("span", {}, "Page ", choice, ` of ${numbers.at(-1)}`), on);

  function show(page) {
    choice.value = page;
    [back.disabled, on.disabled] = [page === numbers[0], page === numbers.at(-1)];
  }

  return { element, turn, show };
}
