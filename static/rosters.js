// A cell of the month grid opens its crew member's month at that day. The keyboard has the row's link.
document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-print]")) print();
  const cell = target.closest("[data-cells] tbody td");
  if (cell) location.href = `${cell.parentElement.querySelector("a").href}#day-${cell.cellIndex}`;
});

// Typing replaces a day's entry.
document.addEventListener("focusin", ({ target }) => {
  if (target.matches(".slot input")) target.select();
});
document.querySelector(".slot input:target")?.focus();
document.querySelector(".slot input:focus")?.select();
