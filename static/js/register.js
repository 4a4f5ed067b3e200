// A choice from a list filters at once, unless it was made from the keyboard, where each arrow key is a change.
const filters = document.querySelector("form.filters");
let byPointer = false;
filters.addEventListener("pointerdown", () => (byPointer = true));
filters.addEventListener("keydown", () => (byPointer = false));
filters.addEventListener("change", ({ target }) => {
  if (byPointer && target.matches("select:not([name=date])")) filters.requestSubmit();
});

// Two to four quotes can be compared.
const variants = document.getElementById("variants");
const countTicks = () => {
  const boxes = [...variants.querySelectorAll("[name=quote]")];
  const ticked = boxes.filter((box) => box.checked).length;
  boxes.forEach((box) => (box.disabled = ticked >= 4 && !box.checked));
  variants.querySelector("button").disabled = ticked < 2;
};
if (variants) {
  variants.addEventListener("change", countTicks);
  window.addEventListener("pageshow", countTicks);
}
