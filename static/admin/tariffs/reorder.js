// Moves a [data-movable] element among its like, by its [data-handle]: dragged, or with the up and down arrows.
// It then sends `reordered`. In a form, the order of the boxes is the new order.
(() => {
  const neighbour = (item, side) => (item[side]?.matches("[data-movable]") ? item[side] : null);
  const above = (item) => neighbour(item, "previousElementSibling");
  const below = (item) => neighbour(item, "nextElementSibling");
  const announce = (item) => item.dispatchEvent(new Event("reordered", { bubbles: true }));
  const middle = (item) => item.getBoundingClientRect().top + item.offsetHeight / 2;

  // It is the neighbour that is moved, so that the handle keeps the focus and the pointer.
  const moveUp = (item) => item.after(above(item));
  const moveDown = (item) => item.before(below(item));

  document.addEventListener("keydown", (event) => {
    const item = event.target.closest("[data-handle]")?.closest("[data-movable]");
    if (!item || !["ArrowUp", "ArrowDown"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "ArrowUp" && above(item)) moveUp(item);
    else if (event.key === "ArrowDown" && below(item)) moveDown(item);
    else return;
    item.scrollIntoView({ block: "nearest" });
    announce(item);
  });

  document.addEventListener("pointerdown", ({ target: handle, pointerId }) => {
    if (!handle.matches("[data-handle]")) return;
    const item = handle.closest("[data-movable]");
    const wasBelow = above(item);
    handle.setPointerCapture(pointerId);
    item.classList.add("dragged");
    handle.onpointermove = ({ clientY }) => {
      while (above(item) && clientY < middle(above(item))) moveUp(item);
      while (below(item) && clientY > middle(below(item))) moveDown(item);
    };
    handle.onlostpointercapture = () => {
      handle.onpointermove = null;
      item.classList.remove("dragged");
      if (above(item) !== wasBelow) announce(item);
    };
  });

  // A version's page saves each move at once, and in turn. If the server keeps another order, the page shows that one.
  let saving = Promise.resolve();
  document.getElementById("parts")?.addEventListener("reordered", ({ target, currentTarget: form }) => {
    const body = new FormData(form);
    body.set("kind", target.closest("[data-kind]").dataset.kind);
    for (const item of target.parentElement.children) body.append("order", item.dataset.movable);
    saving = saving
      .then(() => fetch(form.action, { method: "POST", body, keepalive: true }))
      .then((answer) => answer.status === 204 || location.reload(), () => location.reload());
  });
})();
