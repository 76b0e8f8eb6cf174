// The Tag tab: drawing and classifying boxes, and linking symbols to descriptions. Each change is saved at once.

import { ask } from "./dialog.js";
import { button, fill, h } from "./dom.js";
import { moved, resized } from "./dragging.js";
import { onKeys } from "./keys.js";
import { pager } from "./sheet.js";
import { tagBoard } from "./tag-board.js";
import { KIND_KEYS, tagPanel } from "./tag-panel.js";
import { TagStore } from "./tag-store.js";
import { inTurn } from "./toast.js";

const STEPS_A_PAGE = 600;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export function tagTab({ paper, settings, signal, go, refresh }) {
  const store = new TagStore(paper);
  const pages = pager(paper, go);
  const holder = h("div");
  const queue = inTurn();
  const state = { page: null, tags: [], selected: null, kind: "body_text", isLinking: false };
  let board;
  let waiting = 0;

  /** Run a change after those before it, and then show the page as the server has it, even if it was refused. */
  function act(change) {
    holder.ariaBusy = String(++waiting > 0);
    queue(change);
    queue(() => reload().finally(() => (holder.ariaBusy = String(--waiting > 0))));
  }

  const actOnSelected = (change) => act(() => state.selected && change(state.selected));

  async function reload() {
    const { tags, ...size } = await store.load(state.page);
    const src = `/api/documents/${paper.document}/pages/${state.page}/image?tagged=true`;
    if (board?.src !== src) {
      board = { src, ...tagBoard(src, size, settings, () => (state.isLinking ? "description" : state.kind), on) };
      fill(holder, board.element);
    }
    // A symbol stays selected while its description is sought on another page.
    if (!state.isLinking && !tags.some(({ tag }) => tag === state.selected)) state.selected = null;
    state.tags = tags;
    adopt.disabled = tags.some(({ kind }) => kind in settings.colours);
    board.render(state);
    panel.render(state.kind, store.find(state.selected), state.isLinking);
  }

  async function pick(id) {
    if (!state.isLinking || id === null) return Object.assign(state, { selected: id, isLinking: false });
    if (store.find(id).kind !== "description") throw new Error("That is no description. Draw a box round the words.");
    state.isLinking = false;
    await reload();
    const [{ symbol }, { text }] = await Promise.all([store.read(state.selected), store.read(id)]);
    const save = (values) => store.link(state.selected, { ...values, described_by: id });
    await ask("Link the symbol", { symbol, description: text }, save);
  }

  function nudge([x, y], { shiftKey }) {
    if (!state.selected || state.isLinking) return x ? pages.turn(x) : false;
    const { size } = board;
    const [dx, dy] = [x, y].map((steps) => (steps * size.width) / STEPS_A_PAGE);
    const shifted = (box) => (shiftKey ? resized(box, "se", dx, dy, size) : moved(box, dx, dy, size));
    actOnSelected((id) => store.change(id, { box: shifted(store.find(id).box) }));
  }

  const on = {
    pick: (id) => act(() => pick(id)),
    draw: (box) =>
      act(async () => pick(await store.add(state.page, state.isLinking ? "description" : state.kind, box))),
    reshape: (id, box) => act(() => store.change(id, { box })),
    remove: () => actOnSelected((id) => store.remove(id).then(() => (state.isLinking = false))),
    link: () => actOnSelected((id) => (state.isLinking = store.find(id).kind === "symbol")),
    unlink: () => actOnSelected((id) => store.unlink(id)),
    undo: () => act(() => store.undo().then((page) => go({ page }))),
    classify: (kind) =>
      act(() => {
        if (state.isLinking) return;
        state.kind = kind;
        return state.selected && store.find(state.selected).kind !== kind && store.change(state.selected, { kind });
      }),
  };
  const panel = tagPanel(settings, on);
  const adopt = button("Start from the detected regions", null, () => act(() => store.addDetected(state.page)));

  onKeys(signal, {
    ...Object.fromEntries(Object.entries(KIND_KEYS).map(([kind, key]) => [key, () => on.classify(kind)])),
    ...Object.fromEntries(Object.entries(ARROWS).map(([key, step]) => [key, (event) => nudge(step, event)])),
    ...{ Delete: on.remove, Backspace: on.remove, l: on.link, u: on.undo, "Ctrl+z": on.undo },
    Escape: () => on.pick(null),
  });
  signal.addEventListener("abort", () => queue(() => store.hasChangedFacts && refresh()));

  function show({ page }) {
    pages.show(page);
    act(() => (state.page = page));
  }

  const tools = h("div.tools", {}, pages.element, h("div.actions", {}, adopt, button("Undo", "U", on.undo)));
  return { stage: [tools, holder], side: panel.element, show };
}
