for (const button of document.querySelectorAll("button.print")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}

// Pointing at a move, or at a driver's row, leaves only that driver's moves in full colour.
const moves = document.querySelectorAll(".move");
let singled;
for (const type of ["mouseover", "focusin"]) {
  document.addEventListener(type, ({ target }) => {
    const driver = target.closest("[data-driver]")?.dataset.driver;
    if (driver === singled) return;
    singled = driver;
    for (const move of moves) move.classList.toggle("faded", !!driver && move.dataset.driver !== driver);
  });
}
document.addEventListener("click", ({ target }) => {
  const path = target.closest(".move")?.dataset.href;
  if (path) location.assign(path);
});

// The two charts share a time axis, so they scroll as one.
const charts = document.querySelectorAll(".yard");
for (const chart of charts) {
  chart.addEventListener("scroll", () => {
    for (const other of charts) {
      if (Math.abs(other.scrollLeft - chart.scrollLeft) > 1) other.scrollLeft = chart.scrollLeft;
    }
  });
}
