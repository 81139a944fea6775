// Conveniences only: every form also works without them.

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
  const advice = `The limit is ${limit} MB. Zip the tables, and choose the zip.`;
  target.setCustomValidity(size > limit * 1024 * 1024 ? advice : "");
  target.reportValidity();
});

// A page that polls must not look live when it is not.
function showOffline(offline) {
  const notice = document.getElementById("offline");
  if (notice) notice.hidden = !offline;
}
document.addEventListener("htmx:error", () => showOffline(true));
document.addEventListener("htmx:after:request", ({ detail }) => {
  showOffline(detail.ctx.response.status >= 500);
});
