// The rule form checks the plans as it is filled in, and asks before its changes are left behind.
(() => {
  const form = document.getElementById("rule-form");
  if (!form) return;
  const preview = document.getElementById("preview");
  const limits = document.getElementById("limits-typed");
  let waiting, typing;

  form.addEventListener("input", ({ target }) => {
    if (!target.closest(".rule, .lesson, #limits")) return;
    clearTimeout(typing);
    typing = setTimeout(() => limits?.dispatchEvent(new Event("limits-changed")), 200);
    if (target.id === "spread-of") return;
    target.removeAttribute("aria-invalid");
    form.dataset.unsaved = "";
    clearTimeout(waiting);
    waiting = setTimeout(() => preview.dispatchEvent(new Event("rules-changed")), 600);
  });
  form.addEventListener("submit", () => {
    clearTimeout(waiting);
    clearTimeout(typing);
    delete form.dataset.unsaved;
  });
  // A fault's link leads to its limit, which may be folded away.
  preview.addEventListener("click", ({ target }) => {
    if (target.matches('a[href^="#limit-"]')) document.querySelector(target.hash)?.setAttribute("open", "");
  });
  addEventListener("beforeunload", (event) => {
    if ("unsaved" in form.dataset) event.preventDefault();
  });

  // In one column the preview lies below the fields, where a form that comes back would hide it.
  const stacked = getComputedStyle(preview.parentElement).position !== "sticky";
  if (stacked && "unsaved" in form.dataset && !form.querySelector(":scope > [role=alert]")) {
    preview.scrollIntoView({ block: "center" });
  }
})();
