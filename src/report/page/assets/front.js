// Shows the schedule of the point that is chosen. Each view is a list of numbers of stored lines.

function adoptFront(front) {
  const lines = byId("lines").textContent.split("\n");
  const views = JSON.parse(byId("views").textContent);
  const choices = Object.keys(views);
  const pointCount = all(".point", front.querySelector(".panel")).length;
  const { knee } = front.dataset;
  let chosen = knee;

  /** Scrolls the table alone, since scrollIntoView would move the page too. */
  function markRow() {
    const table = front.querySelector(".points");
    const row = table.querySelector(`[data-row="${chosen}"]`);
    table.querySelector("[aria-current]")?.removeAttribute("aria-current");
    row.setAttribute("aria-current", "true");
    const offset = row.offsetTop - table.scrollTop;
    if (offset < row.offsetHeight || offset + row.offsetHeight > table.clientHeight) {
      table.scrollTop = row.offsetTop - table.clientHeight / 2;
    }
  }

  function markChoice() {
    for (const panel of all(".panel", front)) {
      const point = panel.querySelector(`[data-point="${chosen}"]`);
      const ring = panel.querySelector(".chosen");
      ring.setAttribute("cx", point.getAttribute("cx"));
      ring.setAttribute("cy", point.getAttribute("cy"));
      ring.setAttribute("r", 6);
      all("[data-point]", panel).forEach((other) => (other.tabIndex = other === point ? 0 : -1));
    }
    markRow();
    byId("choice").textContent = `Point ${Number(chosen) + 1} of ${pointCount}`;
    byId("previous").disabled = chosen === choices.at(0);
    byId("next").disabled = chosen === choices.at(-1);
  }

  function choose(point) {
    if (point === undefined || point === chosen) {
      return;
    }
    chosen = point;
    for (const [id, numbers] of Object.entries(views[point])) {
      const markup = numbers.split(" ").map((number) => lines[parseInt(number, 36)] ?? "");
      byId(id).innerHTML = markup.join("\n");
    }
    adoptGantt();
    adoptMarks();
    markChoice();
  }

  /** Points are small, so a click or a tap takes the nearest. */
  function nearestPoint(panel, { clientX, clientY }) {
    const distance = (point) => {
      const box = point.getBoundingClientRect();
      return Math.hypot(box.x + box.width / 2 - clientX, box.y + box.height / 2 - clientY);
    };
    return all("[data-point]", panel).reduce((a, b) => (distance(b) < distance(a) ? b : a));
  }

  for (const panel of all(".panel", front)) {
    panel.addEventListener("click", (event) =>
      choose(event.target.dataset.point ?? nearestPoint(panel, event).dataset.point),
    );
  }
  front.addEventListener("click", ({ target }) => choose(target.closest("[data-row]")?.dataset.row));
  front.addEventListener("focusin", ({ target }) => choose(target.dataset.point));
  byId("previous").addEventListener("click", () => choose(choices[choices.indexOf(chosen) - 1]));
  byId("next").addEventListener("click", () => choose(choices[choices.indexOf(chosen) + 1]));
  byId("knee").addEventListener("click", () => choose(knee));
  markChoice();
}

if (byId("front")) {
  adoptFront(byId("front"));
}
