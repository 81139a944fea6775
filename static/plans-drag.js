// Editing by dragging a trip onto another duty. The server says which duties can take it, and
// checks the edit again when it is sent. The "Move" links of a duty's panel do the same by keyboard.
(() => {
  const form = document.getElementById("drop");
  if (!form) return;
  const chart = document.querySelector("#duties .chart");
  const plan = document.getElementById("duties").dataset.plan;
  const bar = document.getElementById("dragging");
  const words = bar.dataset;
  const say = (text) => (bar.querySelector("[role=status]").textContent = text);
  const THRESHOLD = 5;
  const EDGE = 48;
  let drag = null;

  // The trip under a point. One bar may hold several trips, and one trip several bars.
  function tripAt({ target, clientX, clientY }) {
    const line = target.closest?.("svg[data-trips]");
    if (!line) return null;
    const bars = line.querySelector("g");
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(bars.getScreenCTM().inverse());
    const trips = line.dataset.trips.trim().split(" ").map((each) => each.split(":").map(Number));
    const within = (slack) => trips.find(([, start, end]) => start - slack <= x && x <= end + slack);
    const found = y > -12 && y < 16 && (within(0) ?? within(4));
    if (!found) return null;
    const source = line.closest("[data-duty]").dataset.duty;
    const swap = source && form.elements.how.value === "swap";
    const [trip, start, end] = found;
    return { bars, trip, source, swap, start, end: swap ? trips.at(-1)[2] : end };
  }

  const frame = document.createElementNS("http://www.w3.org/2000/svg", "rect");
  function outline(found) {
    if (!found) return frame.remove();
    const box = { class: "picked", x: found.start - 3, y: -1, width: found.end - found.start + 6, height: 14, rx: 3 };
    for (const [name, value] of Object.entries(box)) frame.setAttribute(name, value);
    if (frame.parentNode !== found.bars) found.bars.append(frame);
  }

  function begin(own) {
    own.started = true;
    document.body.classList.add("is-dragging");
    bar.classList.remove("refused");
    bar.hidden = false;
    bar.querySelector("strong").textContent = "";
    bar.querySelector(".takers").replaceChildren();
    say(words.checking);
    const query = new URLSearchParams({ trip: own.trip, duty: own.source, how: own.swap ? "swap" : "move" });
    bar.querySelector("a").search = query;
    own.asked = fetchPart(`${plan}/targets?${query}`)
      .then(JSON.parse)
      .then(({ trip, to }) => {
        own.answers = new Map(to.map((answer) => [answer.duty, answer]));
        bar.querySelector("strong").textContent = trip;
        if (drag === own) markTargets(own, to.filter((answer) => answer.legal));
      })
      .catch(() => say(words.failed));
    requestAnimationFrame(() => scrollAtTheEdges(own));
  }

  function markTargets(own, legal) {
    for (const row of chart.querySelectorAll("[data-duty]")) {
      const answer = own.answers.get(row.dataset.duty);
      if (answer) row.classList.add(answer.legal ? "can" : "cannot");
    }
    // They may be far down the chart, so each can be dropped on here too.
    const places = legal.toSorted((a, b) => !b.duty - !a.duty).map(({ duty, name }) => {
      const place = document.createElement("span");
      place.dataset.duty = duty;
      place.textContent = duty ? `✓ ${name}` : words.off;
      return place;
    });
    bar.querySelector(".takers").replaceChildren(...places);
    own.idle = legal.some(({ duty }) => duty) ? words.some : words.none;
    hover(own);
  }

  function hover(own) {
    const place = document.elementFromPoint(own.x, own.y)?.closest("#duties [data-duty], #dragging [data-duty]");
    document.querySelector(".over")?.classList.remove("over");
    own.target = place?.dataset.duty;
    const answer = own.answers?.get(own.target);
    if (answer) place.classList.add("over");
    if (own.answers) say(answer?.text ?? own.idle);
  }

  function scrollAtTheEdges(own) {
    if (drag !== own) return;
    const box = chart.getBoundingClientRect();
    const top = Math.max(box.top, 0);
    const bottom = Math.min(box.bottom, bar.getBoundingClientRect().top);
    const by = own.y < top + EDGE ? -10 : own.y > bottom - EDGE / 2 && own.y < bottom ? 10 : 0;
    if (by) {
      const before = chart.scrollTop;
      chart.scrollTop += by;
      if (chart.scrollTop === before && (by > 0 ? box.bottom > bottom : box.top < 0)) scrollBy(0, by);
      hover(own);
    }
    requestAnimationFrame(() => scrollAtTheEdges(own));
  }

  function end() {
    drag = null;
    outline(null);
    document.body.classList.remove("is-dragging");
    for (const row of chart.querySelectorAll(".can, .cannot")) row.classList.remove("can", "cannot", "over");
  }

  async function drop(own) {
    end();
    await own.asked;
    if (drag) return;
    const answer = own.answers?.get(own.target);
    if (answer?.legal) {
      if (!own.swap) form.elements.how.value = "move";
      for (const name of ["trip", "source", "target"]) form.elements[name].value = own[name];
      form.requestSubmit();
    } else if (answer || !own.answers) {
      bar.classList.add("refused");
      say(answer ? `${words.refused} ${answer.text}` : words.failed);
    } else bar.hidden = true;
  }

  chart.addEventListener("pointerdown", (event) => {
    const found = event.button === 0 && event.isPrimary && tripAt(event);
    if (!found) return;
    drag = { ...found, x: event.clientX, y: event.clientY };
    outline(found);
  });

  // A finger that lands on a trip drags it. Anywhere else, it scrolls.
  chart.addEventListener("touchmove", (event) => drag && event.preventDefault(), { passive: false });

  document.addEventListener("pointermove", (event) => {
    if (!drag) return outline(tripAt(event));
    if (!drag.started && Math.hypot(event.clientX - drag.x, event.clientY - drag.y) < THRESHOLD) return;
    if (!drag.started) begin(drag);
    Object.assign(drag, { x: event.clientX, y: event.clientY });
    hover(drag);
  });

  document.addEventListener("pointerup", () => (drag?.started ? drop(drag) : drag && end()));

  function cancel() {
    end();
    bar.hidden = true;
  }
  document.addEventListener("pointercancel", () => drag && cancel());
  bar.querySelector("button").addEventListener("click", cancel);
  addEventListener("pageshow", cancel);
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || bar.hidden) return;
    event.preventDefault();
    cancel();
  }, true);
})();
