// Conveniences only: every plain form also works without them.

document.addEventListener("htmx:config:request", ({ detail }) => {
  const token = document.querySelector('meta[name="csrf-token"]');
  if (token) detail.ctx.request.headers["X-CSRF-Token"] = token.content;
});

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
  // The next person at this desk must not find unsent comments.
  if (event.target.matches('[action="/sign-out"]')) sessionStorage.clear();
});

// A menu closes when a click or the focus goes elsewhere, and on Escape.
for (const type of ["click", "focusin"]) {
  document.addEventListener(type, ({ target }) => {
    for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(target);
  });
}
document.addEventListener("keydown", (event) => {
  const menu = document.querySelector(".menu[open]");
  if (event.key !== "Escape" || !menu) return;
  event.preventDefault();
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

// A request in the background has no page of its own, so its refusal is shown in a notice.
const failed = document.getElementById("failed");
let lastFailure = {};

function showFailure(lines) {
  const paragraphs = lines.map((line) => Object.assign(document.createElement("p"), { textContent: line }));
  failed.hidden = false;
  failed.firstElementChild.replaceChildren(...paragraphs);
}

function refusalIn(html, status) {
  const reply = new DOMParser().parseFromString(html, "text/html");
  const lines = [...reply.querySelectorAll("[data-refusal]")].map((part) => part.textContent);
  for (const { cells } of reply.querySelectorAll(".faults tbody tr")) {
    const [where, ...rest] = [...cells].map((cell) => cell.textContent.trim());
    lines.push(`${where}: ${rest.filter(Boolean).join(" ")}`);
  }
  return lines.length ? lines : [failed.dataset.unknown.replace("{status}", status)];
}

// `source` is what asked. Its next success ends the notice, and while it polls it is said once.
function answered(source, { status, headers }, html, polling) {
  if (status < 400) {
    if (lastFailure.source === source) [failed.hidden, lastFailure] = [true, {}];
  } else if (status > 500) showOffline(status === 503 ? "away" : "silent");
  else if (headers.has("HX-Refresh")) sessionStorage.setItem("kouro-failure", JSON.stringify(refusalIn(html, status)));
  else if (!headers.has("HX-Redirect") && !(polling && lastFailure.source === source)) {
    lastFailure = { source, focus: document.activeElement };
    showFailure(refusalIn(html, status));
  }
}

function closeFailure() {
  if (failed.contains(document.activeElement)) lastFailure.focus?.focus();
  failed.hidden = true;
}
failed.querySelector("button").addEventListener("click", closeFailure);
addEventListener("keydown", (event) => {
  if (event.key !== "Escape" || failed.hidden) return;
  event.preventDefault();
  closeFailure();
}, true);
if (sessionStorage.getItem("kouro-failure")) showFailure(JSON.parse(sessionStorage.getItem("kouro-failure")));
sessionStorage.removeItem("kouro-failure");

document.addEventListener("htmx:error", ({ detail }) => {
  if (detail.ctx) showOffline("silent");
});
document.addEventListener("htmx:after:request", ({ detail: { ctx } }) => {
  const polling = ctx.sourceElement.matches('[hx-trigger*="every"]');
  answered(ctx.sourceElement, ctx.response, ctx.text, polling);
});

// For the other scripts: the text at an address. If that fails, the user is told, and it throws.
async function fetchPart(address, { retrying = false } = {}) {
  let reply, text;
  try {
    reply = await fetch(address, { headers: { "HX-Request": "true" } });
    text = await reply.text();
  } catch (error) {
    showOffline("silent");
    throw error;
  }
  answered(new URL(address, location).pathname, reply, text, retrying);
  if (reply.ok) return text;
  if (reply.headers.has("HX-Redirect")) location.assign(reply.headers.get("HX-Redirect"));
  throw new Error(reply.status);
}

// Call this before replacing part of the page, and what it gives afterwards. If the focus went
// with that part, it goes to the same control in the new one, or else to the first that is there.
function holdFocus() {
  const held = document.activeElement;
  const around = [];
  for (let box = held.parentElement; box; box = box.parentElement) around.push(box);
  const mark = (control) => ["id", "href", "name", "value"].map((key) => control.getAttribute(key)).join();
  return () => {
    if (held.isConnected || document.activeElement !== document.body) return;
    const box = around.map((old) => (old.isConnected ? old : document.getElementById(old.id))).find(Boolean);
    const controls = [...box.querySelectorAll("a[href], button, input, select, textarea, summary, [tabindex]")];
    const shown = controls.filter((control) => control.getClientRects().length && !control.disabled);
    const same = shown.find((control) => control.tagName === held.tagName && mark(control) === mark(held));
    (same ?? shown[0])?.focus({ preventScroll: true });
  };
}
document.addEventListener("htmx:before:swap", ({ detail }) => (detail.ctx.restoreFocus = holdFocus()));
document.addEventListener("htmx:after:swap", ({ detail }) => detail.ctx.restoreFocus?.());

// A refused form opens at its first fault.
if (!document.querySelector("[autofocus]")) {
  document.querySelector('[aria-invalid="true"], [data-faults]')?.focus();
}

// A reload also sends a form again, files and all. The server knows a repeat by its token.
if (document.getElementById("away")) untilBack().then(() => location.reload());
