"use strict";
const MOST_ZOOM = 16;
const IS_APPLE = /iPhone|iPad|Macintosh/.test(navigator.userAgent); // whose map has its own scheme
const plan = document.getElementById("plan");
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
document.body.classList.add("scripted");

// Routes: pointing highlights one everywhere, and a click or a tap keeps it so.
let pinned = null;
const routeAt = (event) => event.target.closest("[data-route]")?.dataset.route ?? null;

// A highlighted route shows all its names. No name is left to cover an earlier one, in any font.
function thinOut(names) {
  const shown = [];
  const boxes = names.map((name) => name.getBoundingClientRect());
  boxes.forEach((a, index) => {
    if (!a.width) return;
    const covers = (b) => a.left < b.right && b.left < a.right && Math.abs(a.y - b.y) < 0.7 * a.height;
    if (!names[index].classList.toggle("crowded", shown.some(covers))) shown.push(a);
  });
}

let lit = null;

function highlight(route) {
  lit = route;
  const row = plan.querySelector(`.overview [data-route="${route}"]`);
  const mark = (number, name) =>
    all(`[data-route="${number}"]`, plan).forEach((part) => part.classList.add(name));
  all(".lit, .partner", plan).forEach((part) => part.classList.remove("lit", "partner"));
  plan.classList.toggle("pointing", row !== null);
  if (!row) return thinOut(all(".name", plan));
  mark(route, "lit");
  row.dataset.partners.split(" ").forEach((partner) => mark(partner, "partner"));
  // Routes share roads, so this one goes on top.
  const [line, top] = [plan.querySelector(".route.lit"), all(".route", plan).pop()];
  if (line !== top) top.after(line);
  thinOut(all(".lit .name", plan));
}

for (const type of ["pointerover", "focusin"]) {
  plan.addEventListener(type, (event) => {
    const route = routeAt(event) ?? pinned;
    if (event.pointerType !== "touch" && route !== lit) highlight(route);
  });
}
for (const type of ["load", "resize"]) addEventListener(type, () => highlight(pinned));
plan.addEventListener("pointerleave", () => highlight(pinned));
plan.addEventListener("click", (event) => {
  const button = event.target.closest("[data-zoom]");
  if (button) return zoom(Number(button.dataset.zoom));
  const place = event.target.closest("a[href^='geo:']");
  if (place && IS_APPLE) place.href = `maps://${place.search}`;
  const printer = event.target.closest("[data-print]");
  if (printer) return printPages(printer);
  if (event.target.closest("[data-show]")) return show(routeAt(event));
  if (dragged || event.target.closest(".find, .matches, .driver, nav")) return;
  const isLetGo = routeAt(event) === pinned && !event.target.closest("a");
  if (!isLetGo && event.target.closest(".overview tbody :is(th, td):not(:has(a))")) return show(routeAt(event));
  highlight((pinned = isLetGo ? null : routeAt(event)));
});

// Keep a route highlighted, and bring the map into view.
function show(route) {
  highlight((pinned = route));
  plan.querySelector(".routes figure").scrollIntoView({ block: "nearest" });
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") highlight((pinned = null));
});

// Finding a customer, whatever the case and the accents of its name.
const MOST_MATCHES = 8;
const bare = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
const nameIn = (row) => row.querySelector(".who").textContent;

function markCustomer(row) {
  all(".found", plan).forEach((part) => part.classList.remove("found"));
  all(`[data-customer="${row?.dataset.customer}"]`, plan).forEach((part) => part.classList.add("found"));
  highlight((pinned = row?.closest(".driver").dataset.route ?? null));
}

function offer(row) {
  const button = document.createElement("button");
  const time = row.querySelector(".arrival")?.textContent;
  const route = row.closest(".driver").dataset.route;
  button.textContent = `${nameIn(row)}: route ${route}, stop ${row.cells[0].textContent}${time ? `, at ${time}` : ""}`;
  button.addEventListener("click", () => (markCustomer(row), show(route)));
  return button;
}

plan.addEventListener("input", (event) => {
  const typed = bare(event.target.value);
  const found = all("tr[data-customer]", plan).filter((row) => typed && bare(nameIn(row)).includes(typed));
  found.sort((a, b) => nameIn(a).length - nameIn(b).length); // so that a whole name comes first
  const more = found.length - MOST_MATCHES;
  const remark = more > 0 ? `and ${more} more` : typed && !found.length ? "No customer on a route has that name." : "";
  plan.querySelector(".matches").replaceChildren(...found.slice(0, MOST_MATCHES).map(offer), remark);
  markCustomer(found[0]);
});

// Printing the drivers' pages, or one of them, and nothing else.
function printPages(button) {
  document.body.dataset.printing = button.dataset.print;
  all(".driver", plan).forEach((page) => page.classList.toggle("printed", page.contains(button)));
  print();
}
addEventListener("afterprint", () => delete document.body.dataset.printing);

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
