// A form in a dialog.

import { write } from "./api.js";
import { button, fill, fragment, h, spoken } from "./dom.js";

const LATEX_FIELDS = ["symbol", "latex"];

/**
 * Ask for `values`, and pass them to `save`. While that throws, the dialog stays open and shows why, so that nothing
 * typed is lost. Resolves to what `save` gave, or to undefined if the user cancels.
 */
export function ask(title, values, save) {
  const inputs = Object.entries(values).map(([name, value]) => h("input", { name, value, autocomplete: "off" }));
  const fault = h("p.failure", { role: "alert" });
  const submit = h("button.primary", {}, "Save");
  const actions = h(
    "div.actions",
    {},
    button("Cancel", "Esc", () => dialog.close()),
    submit,
  );
  const form = h("form", {}, h("h2", {}, title), inputs.map(field), fault, actions);
  const dialog = h("dialog.kbc", { "aria-label": title }, form);
  let saving;

  async function attempt() {
    submit.disabled = true;
    try {
      const result = await save(Object.fromEntries(inputs.map((input) => [input.name, input.value])));
      dialog.close();
      return result;
    } catch (error) {
      fault.textContent = error.message;
      submit.disabled = false;
    }
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    saving = attempt();
  });
  dialog.addEventListener("close", () => dialog.remove());
  document.querySelector("main").append(dialog);
  dialog.showModal();
  (inputs.find((input) => input.name !== "symbol") ?? inputs[0]).select();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(saving)));
}

function field(input) {
  return h("label", {}, spoken(input.name), input, LATEX_FIELDS.includes(input.name) && preview(input));
}

function preview(input) {
  const shown = h("div.preview.kbc-scroll", { "aria-hidden": "true" });
  async function update() {
    const latex = input.value;
    const { html, error } = await write("POST", "/preview", { latex }).catch(({ message }) => ({ error: message }));
    if (latex === input.value) fill(shown, error ? h("span.muted", {}, error) : fragment(html));
  }
  input.addEventListener("input", update);
  update();
  return shown;
}
