// The review widget's view. Python escapes `html`; everything else is set as text.

const KEYS = { a: "accept", r: "reject", c: "correct", n: "add", s: "skip", u: "undo" };

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function render({ model, el }) {
  const card = element("div");
  const form = element("form", { hidden: true });
  const message = element("div", { className: "kbc-message", role: "status" });
  const count = element("span", { className: "kbc-remarks" });
  const buttons = Object.entries(KEYS).map(([key, action]) =>
    element("button", { type: "button", name: action, onclick: () => act(action) }, element("kbd", {}, key), action),
  );
  const bar = element("div", { className: "kbc-bar" }, ...buttons, count);
  const hint = element("div", { className: "kbc-remarks kbc-hint" }, "Click here to use the keys.");
  const root = element("div", { tabIndex: 0 }, bar, card, form, message, hint);
  root.className = "kbc kbc-review tex2jax_ignore mathjax_ignore";
  // JupyterLab would take these keys for its own, and "a" would add a cell.
  root.dataset.lmSuppressShortcuts = "true";
  el.append(root);

  function send(action, values = {}) {
    model.send({ action, values, turn: model.get("shown").turn });
  }

  function closeForm() {
    if (form.contains(document.activeElement)) root.focus();
    form.hidden = true;
  }

  function openForm(action) {
    const inputs = model.get("shown").fields.map(([name, value], place) => {
      const kept = action === "correct" || place === 0;
      return element("input", { value: kept ? value : "", ariaLabel: name, spellcheck: false });
    });
    form.replaceChildren(
      ...inputs.map((input) => element("label", {}, input.ariaLabel, input)),
      element("button", {}, element("kbd", {}, "Enter"), "save"),
      element("button", { type: "button", onclick: closeForm }, element("kbd", {}, "Esc"), "cancel"),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      send(action, Object.fromEntries(inputs.map((input) => [input.ariaLabel, input.value])));
    };
    form.hidden = false;
    (inputs[1] ?? inputs[0]).focus();
  }

  function act(action) {
    if (!model.get("shown").actions.includes(action)) return;
    root.focus();
    if (action === "correct" || action === "add") openForm(action);
    else send(action);
  }

  root.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    event.stopPropagation();
    if (event.key === "Escape") return closeForm();
    const action = KEYS[event.key.toLowerCase()];
    if (!action || form.contains(event.target)) return;
    event.preventDefault();
    // A key that is held down must not decide on what nobody has seen.
    if (!event.repeat) act(action);
  });

  function draw() {
    const shown = model.get("shown");
    card.innerHTML = shown.html;
    message.textContent = shown.message;
    message.classList.toggle("kbc-failed", shown.failed);
    count.textContent = `${shown.decided} decided`;
    for (const button of buttons) button.hidden = !shown.actions.includes(button.name);
    if (!shown.failed) closeForm();
  }

  model.on("change:shown", draw);
  draw();
}

export default { render };
