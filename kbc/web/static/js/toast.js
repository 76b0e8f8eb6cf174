// Showing a failure at the foot of the window.

const SHOWN_MS = 10000;
let timer;

export function complain(error) {
  const toast = document.querySelector("#toast");
  Object.assign(toast, { textContent: error.message, hidden: false });
  clearTimeout(timer);
  timer = setTimeout(() => (toast.hidden = true), SHOWN_MS);
}

/** A function that runs the actions given to it one after another, and shows any failure. */
export function inTurn() {
  let last = Promise.resolve();
  return (action) => (last = last.then(action).catch(complain));
}
