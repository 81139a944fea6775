// Narrows the board or the call list to the rows that hold what is typed, also once they are renewed.
function narrow() {
  const words = (document.getElementById("find")?.value ?? "").normalize("NFKC").toLowerCase().split(/\s+/);
  for (const row of document.querySelectorAll("[data-find]")) {
    const text = row.textContent.normalize("NFKC").toLowerCase();
    row.hidden = !words.every((word) => text.includes(word));
  }
  for (const group of document.querySelectorAll("[data-group]:not(:has(#find))")) {
    group.hidden = !group.querySelector("[data-find]:not([hidden])");
  }
}
document.addEventListener("input", ({ target }) => target.id === "find" && narrow());
document.addEventListener("htmx:after:swap", narrow);

// Another dispatcher's tick must not fold up the legs that are being read out.
htmx.config.morphIgnore.push("open");
