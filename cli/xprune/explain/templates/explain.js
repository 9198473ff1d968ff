// Draws one step at a time. Users' text enters the page only through textContent.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const slider = byId("slider");
const last = data.steps.length - 1;
const violation = data.steps.findIndex((step) => step.violation.length);
const events = data.steps.flatMap((step, position) => (step.event ? [position] : []));

// Lengths in the drawing are in units of a vertex's radius.
const LEAST_WIDTH = 24;
const LONGEST_LABEL = 6;
const UNCROWDED = 16; // With more vertices than this, an edge's figures show only when pointed at.

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function line(parent, from, to, attributes) {
  return add(parent, "line", { x1: from.x, y1: from.y, x2: to.x, y2: to.y, ...attributes });
}

// The point at a share of the way from one vertex to another, moved along and aside from there.
function along(from, to, share, ahead = 0, aside = 0) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy);
  return {
    x: from.x + share * dx + (ahead * dx - aside * dy) / length,
    y: from.y + share * dy + (ahead * dy + aside * dx) / length,
  };
}

function verticesAt(scene, number) {
  return scene.vertices.map(([label, x, y, degree, proposed, pruned]) => {
    const has = (step) => step !== null && step <= number;
    const state = has(pruned) ? "pruned" : has(proposed) ? "pending" : "core";
    return { label, x, y, degree, state, changed: proposed === number || pruned === number };
  });
}

function drawEdges(parent, figures, scene, vertices, number) {
  for (const [u, v, copies, deletions] of scene.edges) {
    const [from, to] = [vertices[u], vertices[v]];
    const left = copies - deletions.filter((step) => step <= number).length;
    const idle = from.state === "pruned" || to.state === "pruned";
    if (deletions.includes(number)) line(parent, from, to, { class: "now" });
    const link = line(parent, from, to, { class: `link ${left ? "" : "gone"} ${idle ? "idle" : ""}` });
    add(link, "title", {}, `${from.label} to ${to.label}: ${left} of ${copies} edges left`);
    if (left > 1 && vertices.length <= UNCROWDED) {
      add(figures, "text", { ...along(from, to, 0.5, 0, -0.65), class: "figure" }, `×${left}`);
    }
  }
}

function drawFlows(parent, figures, scene, vertices, step) {
  const shown = step.flows.map((flow, kind) => (byId(`flow-${kind}`).checked ? flow : []));
  shown.forEach((flow, kind) => {
    const most = Math.max(...flow.map(([, amount]) => Math.abs(amount)));
    for (const [edge, amount] of flow) {
      const [u, v] = scene.edges[edge];
      const [from, to] = amount > 0 ? [vertices[u], vertices[v]] : [vertices[v], vertices[u]];
      const width = 0.07 + (0.17 * Math.abs(amount)) / most;
      const arrow = add(parent, "g", { class: `flow-${kind}` });
      add(arrow, "title", {}, `${from.label} sends ${Math.abs(amount)} to ${to.label}`);
      line(arrow, from, along(from, to, 1, -1.5), { "stroke-width": width });
      const head = [[-1.05, 0], [-1.75, 0.2 + width / 2], [-1.75, -0.2 - width / 2]];
      const corners = head.map(([ahead, aside]) => along(from, to, 1, ahead, aside));
      add(arrow, "polygon", { points: corners.map(({ x, y }) => `${x},${y}`).join(" ") });
      if (vertices.length <= UNCROWDED) {
        const place = along(vertices[u], vertices[v], 0.5, 0, 0.7 + 0.6 * kind);
        add(figures, "text", { ...place, class: `figure of-${kind}` }, Math.abs(amount));
      }
    }
  });
}

function drawVertices(parent, vertices, step) {
  vertices.forEach(({ label, x, y, degree, state, changed }, position) => {
    const named = step.blamed.includes(position);
    const node = add(parent, "g", { class: `node ${state} ${named ? "named" : ""}` });
    add(node, "title", {}, `${label}: ${state}, of degree ${degree}`);
    if (changed || named) add(node, "circle", { cx: x, cy: y, r: 1.2, class: "ring" });
    add(node, "circle", { cx: x, cy: y, r: 1 });
    const letters = [...label];
    const short = letters.length > LONGEST_LABEL ? [...letters.slice(0, LONGEST_LABEL - 1), "…"] : letters;
    add(node, "text", { x, y, "font-size": Math.min(1, 2.9 / short.length) }, short.join(""));
  });
}

function drawGraph(step, number) {
  const graph = byId("graph");
  const scene = data.scenes[step.scene];
  const vertices = verticesAt(scene, number);
  const [width, height] = scene.size;
  const margin = Math.max(0, LEAST_WIDTH - width) / 2;
  graph.replaceChildren();
  graph.setAttribute("viewBox", `${-margin} 0 ${width + 2 * margin} ${height}`);
  const [edges, flows, figures, nodes] = [0, 1, 2, 3].map(() => add(graph, "g"));
  drawEdges(edges, figures, scene, vertices, number);
  drawFlows(flows, figures, scene, vertices, step);
  drawVertices(nodes, vertices, step);
  const counts = `${vertices.length} of the ${data.vertices.toLocaleString("en")} vertices`;
  byId("part").textContent =
    vertices.length < data.vertices ? `This draws ${counts}, around those involved. Flow also runs beyond them.` : "";
}

function drawOverview() {
  const overview = byId("overview");
  const heights = (name) => {
    const most = data.steps.reduce((found, step) => Math.max(found, step[name]), 1);
    return data.steps.map((step) => 1 - step[name] / most);
  };
  overview.setAttribute("viewBox", `0 0 ${Math.max(last, 1)} 1`);
  const shade = heights("pending").map((y, x) => `${x},${y}`);
  add(overview, "polygon", { class: "waiting", points: `0,1 ${shade.join(" ")} ${last},1` });
  const bars = heights("published").map((y, x) => (y < 1 ? `M${x} 1V${y}` : ""));
  add(overview, "path", { class: "published", d: bars.join("") });
  if (violation >= 0) add(overview, "path", { class: "failed", d: `M${violation} 0V1` });
}

function paragraphs(id, lines, attributes = {}) {
  byId(id).replaceChildren();
  for (const text of lines) add(byId(id), "p", attributes, text);
}

// For each button, the position that it leads to, if there is one.
const targets = {
  previous: (at) => (at > 0 ? at - 1 : undefined),
  next: (at) => (at < last ? at + 1 : undefined),
  "previous-event": (at) => events.findLast((position) => position < at),
  "next-event": (at) => events.find((position) => position > at),
  violation: () => (violation < 0 ? undefined : violation),
};

function show(position = slider.valueAsNumber) {
  const step = data.steps[position];
  const number = data.first + position;
  slider.value = position;
  slider.setAttribute("aria-valuetext", `step ${number}`);
  byId("title").textContent = `Step ${number.toLocaleString("en")}${step.event ? `: ${step.event}` : ""}`;
  paragraphs("story", step.story);
  paragraphs("finding", step.violation, { class: "finding" });
  drawGraph(step, number);
  for (const [id, target] of Object.entries(targets)) byId(id).disabled = target(position) === undefined;
}

const go = (id) => show(targets[id](slider.valueAsNumber));

for (const id of Object.keys(targets)) byId(id).addEventListener("click", () => go(id));
for (const id of ["slider", "flow-0", "flow-1"]) byId(id).addEventListener("input", () => show());
document.addEventListener("keydown", (press) => {
  const way = { ArrowLeft: "previous", ArrowRight: "next" }[press.key];
  const id = way ? way + (press.shiftKey ? "-event" : "") : press.key.toLowerCase() === "v" && "violation";
  if (id && !(press.altKey || press.ctrlKey || press.metaKey)) {
    press.preventDefault();
    go(id);
  }
});
slider.max = last;
byId("violation").hidden = violation < 0;
drawOverview();
show(data.chosen - data.first);
