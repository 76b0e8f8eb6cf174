// Sending papers, and following each until it is built.

import { get, upload } from "./api.js";
import { fill, h } from "./dom.js";
import { complain } from "./toast.js";

const POLL_MS = 500;
const WORDS = {
  queued: "Waiting for its turn",
  starting: "Starting",
  reading: "Reading the paper",
  extracting: "Finding facts",
  storing: "Storing",
};

export function uploader(settings, signal, onBuilt) {
  const list = h("ul.uploads");
  const limit = `${settings.largest_upload / 1e6} MB`;

  function newRow(name) {
    const row = { state: h("span.muted"), bar: h("progress", { "aria-label": name }) };
    list.append(h("li", {}, h("strong", {}, name), row.state, row.bar));
    return row;
  }

  async function send(file) {
    const row = newRow(file.name);
    try {
      if (file.size > settings.largest_upload) throw new Error(`It is larger than the limit of ${limit}.`);
      fill(row.state, "Sending");
      await follow(await upload(file, (share) => (row.bar.value = share)), row);
    } catch (error) {
      finish(row, h("span.failure", {}, error.message));
    }
  }

  async function follow(job, row) {
    row.bar.removeAttribute("value");
    while (job.status in WORDS) {
      fill(row.state, `${WORDS[job.status]}, ${Math.round(job.seconds)} s`);
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      if (signal.aborted) return;
      job = await get(`/uploads/${job.id}`);
    }
    // An archive may hold both papers that were read and papers that failed.
    const link = job.status === "done" && h("a", { href: `#/papers/${job.documents[0]}` }, "Ready to read");
    finish(row, [link, " ", job.error && h("span.failure", {}, job.error)]);
    onBuilt();
  }

  function finish(row, outcome) {
    row.bar.remove();
    fill(row.state, outcome);
  }

  const resume = (jobs) => jobs.filter((job) => job.status in WORDS).map((job) => follow(job, newRow(job.name)));
  get("/uploads")
    .then((jobs) => Promise.all(resume(jobs)))
    .catch(complain);
  return h(
    "div",
    {},
    dropZone(limit, (files) => [...files].forEach(send)),
    list,
  );
}

function dropZone(limit, take) {
  const input = h("input.unseen", { type: "file", multiple: true });
  const words = h("span", {}, h("strong", {}, "Drop papers here"), ` or choose files, of up to ${limit} each`);
  const zone = h("label.drop", {}, input, words);
  input.addEventListener("change", () => {
    take(input.files);
    input.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    zone.addEventListener(type, (event) => {
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop") take(event.dataTransfer.files);
    });
  }
  return zone;
}
