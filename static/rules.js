// The rule form checks the plans as it is filled in, and asks before its changes are left behind.
(() => {
  const form = document.getElementById("rule-form");
  if (!form) return;
  const preview = document.getElementById("preview");
  let waiting;

  form.addEventListener("input", ({ target }) => {
    if (!target.closest(".rule")) return;
    form.dataset.unsaved = "";
    clearTimeout(waiting);
    waiting = setTimeout(() => preview.dispatchEvent(new Event("rules-changed")), 600);
  });
  form.addEventListener("submit", () => {
    clearTimeout(waiting);
    delete form.dataset.unsaved;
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
