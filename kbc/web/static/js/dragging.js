// The geometry of drawing, moving and resizing a box, in the units of its page.

const SHORTEST_DRAG_PX = 4;
const SMALLEST_SIDE = 2;

/** Follow the pointer that `start` put down on `layer`. `onEnd` is told whether it moved; a click does not. */
export function drag(start, layer, size, onMove, onEnd) {
  const origin = pointOf(start, layer, size);
  const ending = new AbortController();
  let moved = false;

  function move(event) {
    moved ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) >= SHORTEST_DRAG_PX;
    if (moved) onMove(origin, pointOf(event, layer, size));
  }

  function end(event) {
    ending.abort();
    onEnd(moved && event.type === "pointerup");
  }

  addEventListener("pointermove", move, { signal: ending.signal });
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, end, { signal: ending.signal });
}

export function between([ax, ay], [bx, by]) {
  return [Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)];
}

export function moved([x0, y0, x1, y1], dx, dy, { width, height }) {
  const [x, y] = [clamp(dx, -x0, width - x1), clamp(dy, -y0, height - y1)];
  return [x0 + x, y0 + y, x1 + x, y1 + y];
}

/** Move the edges that `edges` names by their compass points, as in "nw". */
export function resized([x0, y0, x1, y1], edges, dx, dy, { width, height }) {
  return [
    edges.includes("w") ? clamp(x0 + dx, 0, x1 - SMALLEST_SIDE) : x0,
    edges.includes("n") ? clamp(y0 + dy, 0, y1 - SMALLEST_SIDE) : y0,
    edges.includes("e") ? clamp(x1 + dx, x0 + SMALLEST_SIDE, width) : x1,
    edges.includes("s") ? clamp(y1 + dy, y0 + SMALLEST_SIDE, height) : y1,
  ];
}

export function area([x0, y0, x1, y1]) {
  return (x1 - x0) * (y1 - y0);
}

function pointOf({ clientX, clientY }, layer, size) {
  const { left, top, width, height } = layer.getBoundingClientRect();
  return [clamp((clientX - left) / width, 0, 1) * size.width, clamp((clientY - top) / height, 0, 1) * size.height];
}

function clamp(value, least, most) {
  return Math.max(least, Math.min(value, most));
}
