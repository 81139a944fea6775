// Choosing a duty, stepping through duties, and drawing a long chart as it scrolls.
// Every choice is a link too: this only spares the chart a reload.
(() => {
  const chart = document.getElementById("duties");
  const panel = document.getElementById("panel");
  const date = document.querySelector(".date-strip")?.dataset.date;
  const ROWS_A_FETCH = 30;

  const chosenName = () => new URLSearchParams(location.search).get("duty") ?? "";
  // The review page has the switch for this, which people who dictate may need.
  const singleKeys = () => localStorage.getItem("kouro-single-keys") !== "off";
  const rowOf = (name) => chart.querySelector(`.duty[data-duty="${CSS.escape(name)}"]`);

  function addressOf(name) {
    const url = new URL(location.href);
    url.hash = "";
    if (name) url.searchParams.set("duty", name);
    else url.searchParams.delete("duty");
    // Without it, a duty from the eve would lead to the eve's chart.
    if (date) url.searchParams.set("date", date);
    return url;
  }

  // Scroll a box, and not the page, until something in it is in the middle.
  function centre(box, element, sideways = false) {
    if (!box || !element) return;
    const outer = box.getBoundingClientRect();
    const inner = element.getBoundingClientRect();
    if (sideways) box.scrollLeft += inner.left - outer.left - outer.width / 3;
    else box.scrollTop += inner.top - outer.top - (outer.height - inner.height) / 2;
  }

  function showRow(row) {
    const box = chart.querySelector(".chart");
    row.querySelector(".who").scrollIntoView({ block: "nearest" });
    row.querySelector(".who:last-of-type").scrollIntoView({ block: "nearest" });
    const start = row.querySelector(".drive, .band");
    const { left, right } = box.getBoundingClientRect();
    const x = start?.getBoundingClientRect().left;
    if (x < left + row.firstElementChild.offsetWidth || x > right - 200) centre(box, start, true);
  }

  // Keys may come faster than panels, so each step waits for the one before.
  let loading = Promise.resolve();
  let latest = 0;

  async function showChosen() {
    const name = chosenName();
    const turn = ++latest;
    chart.querySelector(".duty[aria-current]")?.removeAttribute("aria-current");
    const row = name && rowOf(name);
    if (row) row.setAttribute("aria-current", "true");
    for (const tab of [...document.querySelectorAll("#views a")].slice(0, 3)) {
      tab.search = location.search;
    }
    try {
      const html = name && (await fetchPart(`${chart.dataset.plan}/panel${location.search}`));
      if (turn !== latest) return;
      const focusWasInside = panel.contains(document.activeElement);
      const rel = document.activeElement.rel;
      panel.innerHTML = html;
      panel.hidden = !name;
      panel.scrollTop = 0;
      htmx.process(panel);
      if (focusWasInside) (panel.querySelector(`a[rel="${rel}"]`) ?? panel.querySelector("h2"))?.focus();
    } catch {
      if (turn !== latest) return;
      // The last duty's panel must not stand beside this duty's row.
      if (panel.contains(document.activeElement)) row?.querySelector("a").focus();
      panel.hidden = true;
    }
  }

  function choose(name, { reveal = false, enter = false } = {}) {
    const before = rowOf(chosenName());
    if (name !== chosenName()) history.pushState(null, "", addressOf(name));
    loading = showChosen().then(() => {
      if (reveal && name && rowOf(name)) showRow(rowOf(name));
      if (enter) panel.querySelector("h2")?.focus({ preventScroll: true });
      if (!name) before?.querySelector("a")?.focus({ preventScroll: true });
    });
    return loading;
  }

  function follow(link) {
    if (!link) return;
    if (chart) return choose(new URL(link.href).searchParams.get("duty") ?? "", { reveal: true });
    location.assign(link.href);
  }

  function step(rel) {
    loading = loading.then(() => {
      const closed = chart && panel.hidden;
      return follow(closed ? chart.querySelector(".duty:not(.idle) a") : panel?.querySelector(`a[rel="${rel}"]`));
    });
  }

  document.addEventListener("keydown", (event) => {
    const typing = event.target.matches("textarea, select, input:not([type=radio], [type=checkbox])");
    if (typing || event.altKey || event.defaultPrevented) return;
    const key = event.key.toLowerCase();
    if (event.ctrlKey || event.metaKey) {
      if (key === "z" && !event.shiftKey && !event.repeat) document.getElementById("undo")?.click();
    } else if ((key === "j" || key === "k") && singleKeys()) step(key === "j" ? "next" : "prev");
    else if (key === "escape") follow(panel?.querySelector("[data-close]"));
  });

  document.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    const name = event.target.closest("#duties [data-duty], #graph [data-duty]")?.dataset.duty;
    const link = event.target.closest("#panel > header a");
    if (chart && (name || link)) {
      event.preventDefault();
      // A click made by the keyboard takes the focus into the panel.
      if (name) choose(name, { enter: event.detail === 0 });
      else follow(link);
    } else if (name) location.assign(addressOf(name));
  });

  // A verdict or a comment changes the marks, and nothing else that is shown.
  document.addEventListener("review-changed", async () => {
    const address = location.href;
    const html = await fetchPart(address).catch(() => "");
    if (address !== location.href) return;
    const fresh = new DOMParser().parseFromString(html, "text/html");
    const restoreFocus = holdFocus();
    for (const part of ["nav.checklist", "#duties .duty[aria-current]", ".duty-picker ul", "#diagram", "#panel .legs"]) {
      const redrawn = fresh.querySelector(part);
      if (redrawn) document.querySelector(part)?.replaceChildren(...redrawn.childNodes);
    }
    restoreFocus();
  });

  function drawAsTheyScroll() {
    const wanted = new Set();
    let busy = false;

    async function draw() {
      if (busy || !wanted.size) return;
      busy = true;
      const rows = [...wanted].slice(0, ROWS_A_FETCH);
      const query = new URLSearchParams(rows.map((row) => ["duty", row.dataset.duty]));
      query.set("zoom", new URLSearchParams(location.search).get("zoom") ?? "");
      if (date) query.set("date", date);
      try {
        const drawn = document.createElement("template");
        drawn.innerHTML = await fetchPart(`${chart.dataset.plan}/rows?${query}`, { retrying: true });
        for (const fresh of [...drawn.content.children]) fill(rowOf(fresh.dataset.duty), fresh);
        rows.forEach((row) => wanted.delete(row));
        setTimeout(draw);
      } catch {
        setTimeout(draw, 3000);
      }
      busy = false;
    }

    function fill(row, fresh) {
      const focused = row.contains(document.activeElement);
      watcher.unobserve(row);
      fresh.querySelector("a").href = addressOf(row.dataset.duty);
      row.replaceChildren(...fresh.children);
      row.classList.remove("pending");
      if (focused) row.querySelector("a").focus({ preventScroll: true });
    }

    const watcher = new IntersectionObserver(
      (entries) => {
        for (const { target, isIntersecting } of entries) wanted[isIntersecting ? "add" : "delete"](target);
        draw();
      },
      { root: chart.querySelector(".chart"), rootMargin: "600px 0px" },
    );
    chart.querySelectorAll(".pending").forEach((row) => watcher.observe(row));
  }

  if (chart) {
    addEventListener("popstate", () => (loading = showChosen()));
    drawAsTheyScroll();
    const row = chart.querySelector(".duty[aria-current]");
    centre(chart.querySelector(".chart"), row);
    centre(chart.querySelector(".chart"), chart.querySelector(".now-flag"), true);
    if (row) {
      // The address may give a dated duty by its name alone.
      if (row.dataset.duty !== chosenName()) history.replaceState(null, "", addressOf(row.dataset.duty));
      chart.scrollIntoView();
      showRow(row);
      // As after an edit: the keyboard goes on from this duty, and not from the top of the page.
      row.querySelector("a").focus({ preventScroll: true });
    }
  }
  for (const sideways of [false, true]) {
    centre(document.querySelector(".duty-picker"), document.querySelector(".duty-picker [aria-current]"), sideways);
  }
  centre(document.querySelector(".graph-sheet"), document.querySelector(".trains .glow") ?? document.querySelector(".trains .now-flag"), true);
  centre(document.querySelector(".date-strip"), document.querySelector(".date-strip [aria-current]"), true);
  const moving = document.querySelector("#moving .chart");
  if (moving?.querySelector(".picked")) {
    // The duty's name covers the left of the chart, which on a phone is much of it.
    const free = moving.querySelector(".duty .who").getBoundingClientRect().right;
    const margin = (moving.getBoundingClientRect().right - free) / 6;
    moving.scrollLeft += moving.querySelector(".picked").getBoundingClientRect().left - free - margin;
  }
})();
