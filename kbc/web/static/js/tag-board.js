// A page's tags, drawn, and what the pointer does to them.

import { fill, h } from "./dom.js";
import { area, between, drag, moved, resized } from "./dragging.js";
import { coloured, namedBox, position, sheet } from "./sheet.js";

const HANDLES = ["nw", "n", "ne", "e", "se", "s", "sw", "w"];
const SVG = "http://www.w3.org/2000/svg";

/**
 * A drag on the selected box moves it, and a drag anywhere else draws a new one, so that boxes can lie within boxes.
 * `on` has `pick(id)`, `draw(box)` and `reshape(id, box)`; `kind()` gives the kind of a new box.
 */
export function tagBoard(src, size, settings, kind, on) {
  const { element, layer } = sheet(src, size);
  let shown = { tags: [], selected: null };
  let isDragging = false;
  element.classList.add("tagging");

  function render({ tags, selected } = shown) {
    shown = { tags, selected };
    if (isDragging) return;
    const largestFirst = tags.toSorted((a, b) => area(b.box) - area(a.box));
    fill(
      layer,
      largestFirst.map((tag) => tagBox(tag, tag.tag === selected)),
      links(tags, size),
    );
  }

  function tagBox(tag, isSelected) {
    const box = namedBox(tag, size, settings, { "data-tag": tag.tag, title: tag.description });
    box.classList.toggle("selected", isSelected);
    if (isSelected) box.append(...HANDLES.map((edges) => h("span.handle", { "data-edges": edges })));
    return box;
  }

  layer.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const target = event.target.closest(".box");
    const tag = shown.tags.find((each) => each.tag === Number(target?.dataset.tag));
    const held = tag?.tag === shown.selected ? tag : null;
    const ghost = held ? target : coloured(h("div.box.selected"), kind(), settings);
    const { edges } = event.target.dataset;
    let box;

    function onMove(from, to) {
      const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
      if (!held) box = between(from, to);
      else box = edges ? resized(held.box, edges, dx, dy, size) : moved(held.box, dx, dy, size);
      if (!position(ghost, box, size).isConnected) layer.append(ghost);
    }

    function onEnd(hasMoved) {
      isDragging = false;
      if (!hasMoved) on.pick(tag?.tag ?? null);
      else if (held) on.reshape(held.tag, box);
      else on.draw(box);
    }

    isDragging = true;
    drag(event, layer, size, onMove, onEnd);
  });
  return { element, size, render };
}

/** An arc from the top of each symbol to the top of its description. */
function links(tags, { width, height }) {
  const picture = document.createElementNS(SVG, "svg");
  picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
  for (const symbol of tags) {
    const description = tags.find(({ tag }) => tag === symbol.described_by);
    if (!description) continue;
    const [[ax, ay], [bx, by]] = [symbol, description].map(({ box }) => [(box[0] + box[2]) / 2, box[1]]);
    const path = picture.appendChild(document.createElementNS(SVG, "path"));
    path.setAttribute("d", `M ${ax} ${ay} Q ${(ax + bx) / 2} ${Math.min(ay, by) - height / 40} ${bx} ${by}`);
  }
  return picture;
}
