// Conveniences only: every plain form also works without them.

document.addEventListener("htmx:config:request", ({ detail }) => {
  const token = document.querySelector('meta[name="csrf-token"]');
  if (token) detail.ctx.request.headers["X-CSRF-Token"] = token.content;
});

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// A menu closes on a click elsewhere, and on Escape.
document.addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(target);
});
document.addEventListener("keydown", ({ key }) => {
  const menu = document.querySelector(".menu[open]");
  if (key !== "Escape" || !menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

// The language switch comes back to this very view, also if a script has changed the address.
const addressAtLoad = location.href;
document.addEventListener("click", ({ target }) => {
  const link = target.closest("[data-language]");
  if (!link || (location.href === addressAtLoad && !location.hash)) return;
  link.search = new URLSearchParams({ next: location.pathname + location.search + location.hash });
});

// A secret that is shown once is selected whole, ready to be copied.
document.addEventListener("focusin", ({ target }) => {
  if (target.matches("[data-select-all]")) target.select();
});

// "Add another": copy the last row of a list of inputs, and blank it.
document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-add-row]");
  if (!button) return;
  const rows = document.getElementById(button.dataset.addRow);
  const row = rows.lastElementChild.cloneNode(true);
  for (const input of row.querySelectorAll("input, select")) {
    if (input.tagName === "SELECT") input.selectedIndex = 0;
    else input.value = "";
  }
  rows.append(row);
  row.querySelector("th").textContent++;
  row.querySelector("input, select").focus();
});

// Refuse an upload that is too large before it is sent, so that the form stays as it was typed.
document.addEventListener("change", ({ target }) => {
  const limit = target.dataset.maxMb;
  if (!limit) return;
  const size = [...target.files].reduce((sum, file) => sum + file.size, 0);
  const advice = document.body.dataset.tooLarge.replace("{limit}", limit);
  target.setCustomValidity(size > limit * 1024 * 1024 ? advice : "");
  target.reportValidity();
});

// While Kouro or its database is away, say so, and ask until it is back.
let asking = false;
async function untilBack() {
  for (;;) {
    await new Promise((resume) => setTimeout(resume, 1000));
    const health = await fetch("/healthz").catch(() => null);
    if (health?.ok) return;
  }
}

async function showOffline(cause) {
  const notice = document.getElementById("offline");
  if (!notice) return;
  notice.textContent = notice.dataset[cause];
  notice.hidden = false;
  if (asking) return;
  asking = true;
  await untilBack();
  asking = false;
  notice.hidden = true;
}

document.addEventListener("htmx:error", ({ detail }) => {
  if (detail.ctx) showOffline("silent");
});
document.addEventListener("htmx:after:request", ({ detail }) => {
  const { status } = detail.ctx.response;
  if (status > 500) showOffline(status === 503 ? "away" : "silent");
});

// A reload also sends a form again, files and all. The server knows a repeat by its token.
if (document.getElementById("away")) untilBack().then(() => location.reload());
