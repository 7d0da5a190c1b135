// Stretches the Gantt chart's time axis to the page's width and to the zoom. Text keeps its size.

const LEAST_BAR_WIDTH = 4;
const BAR_HEIGHT = 18;
const RIGHT_MARGIN = 14;
const MOST_ZOOM = 256;
const NARROW_BELOW = 900;
let zoom = 1;
let gantt = null;

/** A short bar that shares its row's height takes it all once it is wide enough to hide no other. */
function unstackerOf(bar) {
  const [y, height, width] = ["y", "height", "width"].map((name) => bar.getAttribute(name));
  return (scale) => {
    const isWide = scale > 1 && (bar.dataset.width ?? width) * scale >= LEAST_BAR_WIDTH;
    bar.setAttribute("y", isWide ? bar.dataset.top : y);
    bar.setAttribute("height", isWide ? BAR_HEIGHT : height);
  };
}

/** For each thing in the plot that depends on time, a function that moves it. */
function stretchersOf(plot) {
  const stretchers = [];
  for (const element of plot.querySelectorAll(":not(.ticks) > :is(rect, line, text, path)")) {
    for (const name of ["x", "x1", "x2", "width"].filter((name) => element.hasAttribute(name))) {
      const isWidth = name === "width";
      const value = Number((isWidth && element.dataset.width) || element.getAttribute(name));
      const least = isWidth ? LEAST_BAR_WIDTH : 0;
      stretchers.push((scale) => element.setAttribute(name, Math.max(least, value * scale)));
    }
    if (element.dataset.top) {
      stretchers.push(unstackerOf(element));
    }
    // Only the first number of a path is a time.
    const path = /^M([\d.]+)(.*)/.exec(element.getAttribute("d"));
    if (path) {
      stretchers.push((scale) => element.setAttribute("d", `M${path[1] * scale}${path[2]}`));
    }
  }
  return stretchers;
}

function drawTicks(ticks, length) {
  const { span, height } = ticks.dataset;
  const least = (span * 63) / length;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
  let markup = "";
  for (let count = 0; count * step <= span * 1.000001; count++) {
    const x = (count * step * length) / span;
    markup += `<path class="grid" d="M${x} 4V-${height}"/>`;
    markup += `<text class="middle" x="${x}" y="16">${Number((count * step).toPrecision(9))}</text>`;
  }
  ticks.innerHTML = markup;
}

/** Shows the labels that fit. Those beside a bar were placed for a scale of 1 or more. */
function showLabels(scale, length) {
  for (const { label, width } of gantt.insideLabels) {
    // A fallback font may be wider than the one that the layout assumed, so squeeze a little.
    const shown = Math.max(0, Math.min(width, label.dataset.room * scale - 4));
    label.setAttribute("textLength", shown);
    label.setAttribute("lengthAdjust", "spacingAndGlyphs");
    label.setAttribute("visibility", shown >= 0.82 * width ? "visible" : "hidden");
  }
  const labels = [...gantt.svg.querySelectorAll(".beside")];
  const taken = scale < 1 ? [...gantt.svg.querySelectorAll(".bar")].map((bar) => bar.getBBox()) : [];
  const boxes = labels.map((label) => label.querySelector("text").getBBox());
  const overlap = (a, b) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y + 3 < b.y + b.height && b.y + 3 < a.y + a.height;
  boxes.forEach((box, index) => {
    const isInPlot = box.x >= -2 && box.x + box.width <= length + RIGHT_MARGIN;
    const fits = scale >= 1 || (isInPlot && !taken.some((other) => overlap(box, other)));
    labels[index].setAttribute("visibility", fits ? "visible" : "hidden");
    if (fits) {
      taken.push(box);
    }
  });
}

function stretchTo(length) {
  const { svg, left } = gantt;
  const scale = length / gantt.length;
  const width = left + length + RIGHT_MARGIN;
  svg.parentElement.style.scrollPaddingLeft = `${left}px`;
  svg.viewBox.baseVal.width = width;
  svg.style.setProperty("--width", `${width}px`);
  gantt.stretchers.forEach((stretch) => stretch(scale));
  drawTicks(svg.querySelector(".ticks"), length);
  showLabels(scale, length);
}

/** A chart comes laid out for a wide screen and, in a template, for a narrow one. */
function chooseLayout(wantsNarrow) {
  if (gantt.charts.length > 1 && wantsNarrow !== (gantt.svg === gantt.charts[1].svg)) {
    const next = gantt.charts[Number(wantsNarrow)];
    gantt.svg.replaceWith(next.svg);
    next.parts ??= partsOf(next.svg);
    Object.assign(gantt, next.parts);
    adoptMarks();
  }
}

function fitGantt() {
  chooseLayout(byId("gantt").clientWidth < NARROW_BELOW);
  const room = byId("gantt").clientWidth - gantt.left - RIGHT_MARGIN;
  stretchTo(Math.max(room, 160) * zoom);
  byId("zoom-out").disabled = zoom === 1;
  byId("zoom-in").disabled = zoom === MOST_ZOOM;
}

function zoomBy(factor) {
  const scroller = gantt.svg.parentElement;
  const half = (scroller.clientWidth - gantt.left) / 2;
  const middle = scroller.scrollLeft + half;
  zoom *= factor;
  fitGantt();
  scroller.scrollLeft = middle * factor - half;
}

function showTransfers() {
  byId("gantt").classList.toggle("all-transfers", byId("transfers").checked);
}

/** Measures a chart that is in the page and has not been stretched yet. */
function partsOf(svg) {
  const plot = svg.querySelector(".plot");
  return {
    svg,
    left: Number(plot.dataset.left),
    length: Number(plot.dataset.length),
    stretchers: stretchersOf(plot),
    insideLabels: [...plot.querySelectorAll(".inside")].map((label) => ({
      label,
      width: label.getComputedTextLength(),
    })),
  };
}

/** Takes charge of the chart that is now in the page. */
function adoptGantt() {
  const svg = byId("gantt").querySelector(".gantt");
  const narrow = byId("gantt").querySelector("template")?.content.firstElementChild;
  const parts = partsOf(svg);
  gantt = { ...parts, charts: [{ svg, parts }, ...(narrow ? [{ svg: narrow }] : [])] };
  svg.parentElement.addEventListener("scroll", ({ target }) =>
    gantt.svg.querySelector(".heads").setAttribute("transform", `translate(${target.scrollLeft})`),
  );
  fitGantt();
}

adoptGantt();
byId("transfers").checked = !gantt.svg.classList.contains("crowded");
showTransfers();
byId("transfers").addEventListener("change", showTransfers);
byId("zoom-in").addEventListener("click", () => zoomBy(2));
byId("zoom-out").addEventListener("click", () => zoomBy(0.5));
addEventListener("resize", () => matchMedia("print").matches || fitGantt());
addEventListener("beforeprint", () => {
  chooseLayout(false);
  stretchTo(gantt.length);
});
addEventListener("afterprint", fitGantt);
