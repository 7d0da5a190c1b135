// Details on hover and on focus, arrow keys within a chart, and the search for a task.

const byId = (id) => document.getElementById(id);
const tooltip = byId("tooltip");
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const markAt = (event) => event.target.closest?.("[data-details]");

/** A chart is one stop for the Tab key, and the arrow keys walk its marks from left to right. */
function marksOf(chart) {
  const marks = all("[data-task], [data-point]", chart);
  if (!chart.classList.contains("gantt")) {
    return marks;
  }
  const starts = new Map(marks.map((mark) => [mark, mark.getBBox().x]));
  return marks.sort((a, b) => starts.get(a) - starts.get(b));
}

/** Turns each title into details that this script shows, and opens each chart to the keyboard. */
function adoptMarks() {
  for (const title of all("main svg title")) {
    const mark = title.closest("[data-task]") ?? title.parentElement;
    mark.dataset.details = title.textContent;
    mark.setAttribute("role", "point" in mark.dataset ? "button" : "img");
    mark.setAttribute("aria-label", title.textContent);
    title.remove();
  }
  for (const chart of all("[data-walk]").filter((chart) => !chart.querySelector("[tabindex]"))) {
    marksOf(chart).forEach((mark, index) => (mark.tabIndex = index === 0 ? 0 : -1));
  }
  findTasks();
}

function placeTooltip({ left, top, bottom }) {
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const fitsBelow = bottom + 10 + height < innerHeight;
  const rightmost = document.documentElement.clientWidth - width - 4;
  tooltip.style.left = `${Math.max(4, Math.min(left, rightmost))}px`;
  tooltip.style.top = `${fitsBelow ? bottom + 10 : top - 10 - height}px`;
}

/** Shows the mark's details, and lights up its task in every chart. With no mark, clears both. */
function showDetails(mark, near = mark?.getBoundingClientRect()) {
  all(".lit").forEach((element) => element.classList.remove("lit"));
  tooltip.hidden = !mark;
  if (!mark) {
    return;
  }
  tooltip.textContent = mark.dataset.details;
  placeTooltip(near);
  const { task } = mark.dataset;
  const related = `[data-task="${task}"], [data-from="${task}"], [data-to="${task}"]`;
  (task ? all(related) : [mark]).forEach((element) => element.classList.add("lit"));
}

function walk(event) {
  const chart = event.target.closest("[data-walk]");
  const far = Number.MAX_SAFE_INTEGER;
  const steps = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, Home: -far, End: far };
  if (chart && event.key in steps) {
    event.preventDefault();
    const marks = marksOf(chart);
    const index = marks.indexOf(event.target) + steps[event.key];
    const next = marks[Math.max(0, Math.min(index, marks.length - 1))];
    marks.forEach((mark) => (mark.tabIndex = mark === next ? 0 : -1));
    next.focus();
  } else if (event.key === "Escape") {
    showDetails(null);
  }
}

/** Dims every task whose name lacks the text that was typed. */
function findTasks() {
  const wanted = byId("find").value.trim().toLowerCase();
  const nameOf = (node) => node.dataset.details.split("\n")[0].toLowerCase();
  const matches = all(".node").filter((node) => nameOf(node).includes(wanted));
  const found = new Set(matches.map((node) => node.dataset.task));
  for (const mark of all("[data-task]")) {
    mark.classList.toggle("unmatched", !found.has(mark.dataset.task));
  }
}

/** Pointing at a device in the workflow's legend dims the tasks that have no copy on it. */
function pickDevice(event) {
  const device = event.target.closest?.("li")?.querySelector("[data-device]")?.dataset.device;
  const others = device ? all(`.node:not([data-on~="${device}"])`) : [];
  all(".elsewhere").forEach((node) => node.classList.remove("elsewhere"));
  others.forEach((node) => node.classList.add("elsewhere"));
}

adoptMarks();
document.addEventListener("pointerover", pickDevice);
document.addEventListener("pointerover", (event) =>
  showDetails(markAt(event), { left: event.x + 8, top: event.y, bottom: event.y + 8 }),
);
document.addEventListener("focusin", (event) => showDetails(markAt(event)));
document.addEventListener("focusout", () => showDetails(null));
document.addEventListener("keydown", walk);
addEventListener(
  "scroll",
  () => showDetails(document.querySelector("[data-details]:focus-visible, [data-details]:hover")),
  true,
);
byId("find").addEventListener("input", findTasks);
byId("find").addEventListener("change", () =>
  document.querySelector(".copy:not(.unmatched)")?.scrollIntoView({ block: "nearest", inline: "center" }),
);
