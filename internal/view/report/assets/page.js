"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const words = (text) => text.split(/\s+/).filter(Boolean);

const deviceRows = new Map(all("#devices tbody tr").map((row) => [row.dataset.device, row]));
const needs = new Map();
const neededBy = new Map([...deviceRows.keys()].map((handle) => [handle, []]));
for (const [handle, row] of deviceRows) {
  needs.set(handle, words(row.dataset.needs));
  for (const need of needs.get(handle)) neededBy.get(need).push(handle);
}

// The devices that edges lead to from start, at any distance.
function reach(start, edges) {
  const reached = new Set([start]);
  for (const handle of reached) {
    for (const next of edges.get(handle)) reached.add(next);
  }
  reached.delete(start);
  return reached;
}

let selected = null;

function select(handle) {
  selected = handle;
  const needed = handle ? reach(handle, needs) : new Set();
  const dependent = handle ? reach(handle, neededBy) : new Set();
  for (const element of all("[data-marks]")) {
    const own = element.dataset.marks;
    element.classList.toggle("selected", own === handle);
    element.classList.toggle("needed", needed.has(own));
    element.classList.toggle("dependent", dependent.has(own));
  }
  for (const edge of all(".edge")) {
    const from = edge.dataset.from;
    const before = words(edge.dataset.to).some((to) => to === handle || needed.has(to));
    const after = from === handle || dependent.has(from);
    edge.classList.toggle("needed", before);
    edge.classList.toggle("dependent", after);
    if (before || after) edge.parentNode.append(edge); // on top of the edges that share its lane
  }
  document.body.classList.toggle("selecting", handle !== null);
  byId("selection").hidden = handle === null;
  if (handle === null) return;
  byId("selected-name").textContent = deviceRows.get(handle).querySelector(".device").textContent;
  if (byId("locate")) {
    byId("needed-count").textContent = needed.size;
    byId("dependent-count").textContent = dependent.size;
  }
}

// A device is found by its own cells, and not by the names of its neighbours.
function searchText(row) {
  const keys = all(".key", row);
  return (keys.length ? keys : [...row.cells]).map((cell) => cell.textContent).join(" ").toLowerCase();
}

const tables = all("section:has(table)").map((section) => ({
  counter: section.querySelector("output"),
  rows: all("tbody tr", section).map((row) => ({ row, text: searchText(row) })),
}));

function search() {
  const terms = words(byId("search").value.toLowerCase());
  const found = new Set();
  for (const { counter, rows } of tables) {
    let shown = 0;
    for (const { row, text } of rows) {
      // The device table comes first, and what it finds stays in the later tables too.
      const handles = row.dataset.device ? [] : all("[data-device]", row).map((link) => link.dataset.device);
      row.hidden = !terms.every((term) => text.includes(term)) && !handles.some((handle) => found.has(handle));
      if (row.hidden) continue;
      shown++;
      if (row.dataset.device) found.add(row.dataset.device);
    }
    counter.textContent = terms.length ? `${shown} of ${rows.length}` : rows.length;
  }
  for (const node of all(".node")) node.classList.toggle("unmatched", !found.has(node.dataset.device));
}

function activate(target) {
  const handle = target.closest("[data-device]")?.dataset.device;
  if (handle) select(handle === selected ? null : handle);
  else if (target.closest("#clear, .picture")) select(null);
  else if (target.closest("#locate")) document.querySelector(".node.selected").scrollIntoView({ block: "center", inline: "center" });
}

document.addEventListener("click", (event) => activate(event.target));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    select(null);
  } else if (event.key === "/" && event.target !== byId("search")) {
    event.preventDefault();
    byId("search").focus();
  } else if ((event.key === "Enter" || event.key === " ") && event.target.matches(".node")) {
    event.preventDefault();
    activate(event.target);
  } else if (event.key === "Enter" && event.target === byId("search")) {
    byId("devices").scrollIntoView();
  }
});
byId("search").addEventListener("input", search);
search();
