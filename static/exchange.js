// Conveniences only: the network's checkboxes and every form also work without them.

document.addEventListener("click", ({ target }) => {
  const name = target.dataset?.tickAll;
  if (!name) return;
  const boxes = [...target.form.querySelectorAll(`input[name="${name}"]`)];
  const tick = boxes.some((box) => !box.checked);
  for (const box of boxes) box.checked = tick;
});

// Changing an estimated transfer makes it the dispatcher's own.
document.addEventListener("input", ({ target }) => {
  const state = target.closest(".drafted-transfers tr")?.querySelector("select[name=state]");
  if (state && state !== target && state.value === "estimate") state.value = "confirmed";
});

const boxes = [...document.querySelectorAll(".network input")];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function centre(box) {
  const { x, y, width, height } = box.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

// Sideways keeps to the row. Up and down take the nearest box of another row.
function neighbour(from, [right, down]) {
  const [x, y] = centre(from);
  let best;
  let least = Infinity;
  for (const box of boxes) {
    const [dx, dy] = centre(box).map((value, axis) => value - [x, y][axis]);
    const ahead = right ? dx * right > 1 && Math.abs(dy) < 1 : dy * down > 1;
    const distance = Math.hypot(dx, dy);
    if (ahead && distance < least) [best, least] = [box, distance];
  }
  return best;
}

// A network may have hundreds of boxes, so it is one stop for the Tab key.
function makeTabStop(chosen) {
  for (const box of boxes) box.tabIndex = box === chosen ? 0 : -1;
}

function listClosed() {
  const output = document.getElementById("closed-sections");
  const { none, some, comma } = output.dataset;
  const names = boxes.filter((box) => box.name === "closed" && box.checked).map((box) => box.title);
  output.textContent = names.length ? some.replace("{sections}", () => names.join(comma)) : none;
}

const network = document.querySelector(".network");
if (boxes.length) {
  makeTabStop(boxes.find((box) => box.name === "closed" && box.checked) ?? boxes[0]);
  listClosed();
  addEventListener("pageshow", listClosed);
  network.addEventListener("change", listClosed);
  network.addEventListener("focusin", ({ target }) => boxes.includes(target) && makeTabStop(target));
  network.addEventListener("keydown", (event) => {
    if (!(event.key in ARROWS) || event.altKey) return;
    event.preventDefault();
    neighbour(event.target, ARROWS[event.key])?.focus();
  });
}

function bringToMiddle(element) {
  const [[x, y], [middleX, middleY]] = [centre(element), centre(network)];
  network.scrollBy(x - middleX, y - middleY);
}

// The list only scrolls, so that arrow keys can go on through it. Tab then enters at the station.
document.getElementById("find-station")?.addEventListener("change", ({ target }) => {
  const station = boxes.find((box) => box.name === "turning" && box.value === target.value);
  for (const box of boxes) box.closest("g").classList.toggle("found", box === station);
  if (!station) return;
  makeTabStop(station);
  bringToMiddle(station);
});

// A large network opens at its first closed section.
const firstClosed = network?.querySelector(".section.closed, .section:has(:checked)");
if (firstClosed) bringToMiddle(firstClosed);
