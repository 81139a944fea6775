// Least change needs an earlier plan, so choosing it offers the likeliest one.
document.addEventListener("change", ({ target }) => {
  if (target.name !== "goal" || target.value !== "least_change") return;
  const list = target.form.elements.previous;
  const likeliest = list.querySelector("[data-likeliest]");
  if (list.value || !likeliest) return;
  likeliest.selected = true;
  list.dispatchEvent(new Event("change", { bubbles: true }));
});

// Ticks every box of one name, or clears them if all are ticked.
document.addEventListener("click", ({ target }) => {
  if (!target.dataset.tickAll) return;
  const boxes = [...target.form.querySelectorAll(`[name="${target.dataset.tickAll}"]`)];
  const all = boxes.every((box) => box.checked);
  for (const box of boxes) box.checked = !all;
});
