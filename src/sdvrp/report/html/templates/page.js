"use strict";
const MOST_ZOOM = 16;
const IS_APPLE = /iPhone|iPad|Macintosh/.test(navigator.userAgent); // whose map has its own scheme
const plan = document.getElementById("plan");
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
document.body.classList.add("scripted");

// Scroll a row into its list without moving the page.
function reveal(row) {
  const list = row.closest(".scroller");
  const top = row.offsetTop - list.querySelector("thead").offsetHeight;
  const bottom = row.offsetTop + row.offsetHeight - list.clientHeight;
  list.scrollTop = Math.min(top, Math.max(list.scrollTop, bottom));
}

// Routes: pointing highlights one everywhere, and a click or a tap keeps it so.
let pinned = null;
const routeAt = (event) => event.target.closest("[data-route]")?.dataset.route ?? null;

// A highlighted route shows all its names, but for those that would cover an earlier one.
function thinOut(names) {
  const shown = [];
  const boxes = names.map((name) => name.getBoundingClientRect());
  boxes.forEach((a, index) => {
    const covers = (b) => a.left < b.right && b.left < a.right && Math.abs(a.y - b.y) < 0.7 * a.height;
    if (!names[index].classList.toggle("crowded", shown.some(covers))) shown.push(a);
  });
}

function highlight(route, source) {
  const row = plan.querySelector(`tbody[data-route="${route}"]`);
  const mark = (number, name) =>
    all(`[data-route="${number}"]`, plan).forEach((part) => part.classList.add(name));
  all(".lit, .partner", plan).forEach((part) => part.classList.remove("lit", "partner"));
  plan.classList.toggle("pointing", row !== null);
  if (!row) return;
  mark(route, "lit");
  row.dataset.partners.split(" ").forEach((partner) => mark(partner, "partner"));
  // Routes share roads, so this one goes on top.
  const [line, top] = [plan.querySelector(".route.lit"), all(".route", plan).pop()];
  if (line !== top) top.after(line);
  thinOut(all(".lit .name", plan));
  if (source && !source.closest(".scroller")) reveal(row);
}

for (const type of ["pointerover", "focusin"]) {
  plan.addEventListener(type, (event) => {
    const route = routeAt(event);
    if (event.pointerType !== "touch") highlight(route ?? pinned, route && event.target);
  });
}
plan.addEventListener("pointerleave", () => highlight(pinned));
plan.addEventListener("click", (event) => {
  const button = event.target.closest("[data-zoom]");
  if (button) return zoom(Number(button.dataset.zoom));
  const place = event.target.closest("a[href^='geo:']");
  if (place && IS_APPLE) place.href = `maps://${place.search}`;
  if (dragged) return;
  pinned = routeAt(event) === pinned ? null : routeAt(event);
  highlight(pinned, event.target);
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") highlight((pinned = null));
});

// The map: buttons zoom on the kept route or the middle, and the mouse drags.
let dragged = false;

function zoom(factor) {
  const pane = plan.querySelector(".window");
  const level = factor * Number(pane.style.getPropertyValue("--zoom") || 1);
  let x = factor * (pane.scrollLeft + pane.clientWidth / 2);
  let y = factor * (pane.scrollTop + pane.clientHeight / 2);
  pane.style.setProperty("--zoom", level);
  pane.classList.toggle("zoomed", level > 1);
  const stops = all(`.stops[data-route="${pinned}"] .stop`, pane);
  const kept = stops[Math.floor(stops.length / 2)]?.getBBox();
  if (kept) [x, y] = [kept.x + kept.width / 2, kept.y + kept.height / 2];
  pane.scrollTo(x - pane.clientWidth / 2, y - pane.clientHeight / 2);
  highlight(pinned);
  const [zoomOut, zoomIn] = all("[data-zoom]", plan);
  [zoomOut.disabled, zoomIn.disabled] = [level <= 1, level >= MOST_ZOOM];
}

plan.addEventListener("pointerdown", () => (dragged = false));
plan.addEventListener("pointermove", (event) => {
  const pane = event.target.closest(".map")?.closest(".zoomed");
  if (!pane || event.pointerType !== "mouse" || event.buttons !== 1) return;
  dragged ||= event.movementX !== 0 || event.movementY !== 0;
  pane.scrollBy(-event.movementX, -event.movementY);
});

// A front: a point, a row or a button chooses the plan to show.
const rows = all("tr[data-plan]");
let wanted = rows.find((row) => row.classList.contains("chosen"));

async function unpack(number) {
  const text = document.getElementById(`plan-${number}`).content.textContent;
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

async function choose(row) {
  if (!row) return;
  wanted = row;
  const number = row.dataset.plan;
  const html = await unpack(number);
  if (row !== wanted) return;
  plan.innerHTML = html;
  highlight((pinned = null));
  all("[data-plan]").forEach((part) => part.classList.toggle("chosen", part.dataset.plan === number));
  document.getElementById("chosen").textContent = number;
  showChoice();
}

const neighbour = (button) => rows[rows.indexOf(wanted) + Number(button.dataset.step)];

function showChoice() {
  all("[data-step]").forEach((button) => (button.disabled = !neighbour(button)));
  reveal(wanted);
}

// Points may be smaller than a finger, or overlap, so a click goes to the nearest.
function nearestPlan(event) {
  const distance = (point) => {
    const box = point.getBoundingClientRect();
    return Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
  };
  const distances = all(".point").map(distance);
  return rows[distances.indexOf(Math.min(...distances))];
}

if (wanted) {
  for (const row of rows) {
    row.addEventListener("click", () => choose(row));
    row.addEventListener("keydown", (event) => event.key === "Enter" && choose(row));
  }
  for (const button of all("[data-step]")) {
    button.addEventListener("click", () => choose(neighbour(button)));
  }
  document.querySelector(".front .chart").addEventListener("click", (event) => {
    choose(event.detail ? nearestPlan(event) : rows[all(".point").indexOf(event.target)]);
  });
  showChoice();
}
