// The API's documentation, drawn from its OpenAPI description.

import { get } from "./api.js";
import { h } from "./dom.js";

export async function reference() {
  const { info, paths, components } = await get("/openapi.json");
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })),
  );
  const groups = [...new Set(operations.map((operation) => operation.tags[0]))].map((group) => [
    h("h2", {}, group),
    h("div.card", {}, operations.filter((operation) => operation.tags[0] === group).map(describeOperation)),
  ]);
  const objects = Object.entries(components.schemas).map(describeObject);
  const source = h("a", { href: "/api/openapi.json" }, "OpenAPI description");
  const head = h("div.heading", {}, h("div", {}, h("h1", {}, "REST API"), h("p.muted", {}, info.description)), source);
  return h("section.column.reference", {}, head, groups, h("h2", {}, "Objects"), h("div.card", {}, objects));
}

function describeOperation({ path, method, summary, description, parameters = [], requestBody, responses }) {
  const contents = (part) => Object.entries(part.content ?? {}).map(([media, { schema }]) => typeOf(schema) ?? media);
  const rows = [
    ...parameters.map((each) => row(each.name, typeOf(each.schema), each.description, each.required)),
    requestBody && row("Body", contents(requestBody), requestBody.description, true),
    ...Object.entries(responses).map(([status, answer]) => row(status, contents(answer), answer.description)),
  ];
  const head = [h(`span.method.${method}`, {}, method), h("code", {}, path), h("span.muted", {}, summary)];
  return h("details", {}, h("summary", {}, head), description && h("p", {}, description), h("table", {}, rows));
}

function describeObject([name, { description, properties = {}, required = [], enum: choices }]) {
  const rows = Object.entries(properties).map(([field, schema]) =>
    row(field, typeOf(schema), schema.description, required.includes(field)),
  );
  const head = h("summary", {}, h("code", {}, name), h("span.muted", {}, description));
  return h("details", {}, head, choices ? h("p", {}, choices.join(", ")) : h("table", {}, rows));
}

function row(name, type, description, required = false) {
  const label = [h("code", {}, name), required && h("span.muted", {}, " required")];
  return h("tr", {}, h("td", {}, label), h("td.muted", {}, type), h("td", {}, description));
}

function typeOf(schema = {}) {
  if (schema.$ref) return schema.$ref.split("/").pop();
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(" or ");
  if (schema.enum) return schema.enum.join(" | ");
  if (schema.prefixItems) return `[${schema.prefixItems.map(typeOf).join(", ")}]`;
  return schema.type === "array" ? `list of ${typeOf(schema.items)}` : schema.type;
}
