// Keyboard shortcuts, which last until `signal` aborts and are off while the user types.

export function onKeys(signal, actions) {
  const listener = (event) => {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const name = event.ctrlKey || event.metaKey ? `Ctrl+${key}` : key;
    const isBusy = event.target.closest("input, textarea, select") || document.querySelector("dialog[open]");
    if (isBusy || event.altKey || event.defaultPrevented || !Object.hasOwn(actions, name)) return;
    // An action that returns false leaves the key to others.
    if (actions[name](event) !== false) event.preventDefault();
  };
  document.addEventListener("keydown", listener, { signal });
}
