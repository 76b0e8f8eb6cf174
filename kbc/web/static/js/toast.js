// A message at the foot of the window.

import { fill } from "./dom.js";

const SHOWN_MS = 12000;
let timer;

export function toast(content, className = "") {
  const element = Object.assign(fill(document.querySelector("#toast"), content), { className, hidden: false });
  clearTimeout(timer);
  timer = setTimeout(() => (element.hidden = true), SHOWN_MS);
}

export function complain(error) {
  toast(error.message, "fault");
}

/** A function that runs the actions given to it one after another, and shows any failure. */
export function inTurn() {
  let last = Promise.resolve();
  return (action) => (last = last.then(action).catch(complain));
}
