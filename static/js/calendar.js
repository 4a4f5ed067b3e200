// A date is typed as text, and may also be picked in the browser's own calendar: by its icon, or with Alt+Down.
(() => {
  const DATE_BOXES = "input.date, input[data-kind=date]";
  const ICON_WIDTH = 26;

  function openCalendar(box) {
    document.getElementById("calendar")?.remove();
    const calendar = Object.assign(document.createElement("input"), { type: "date", id: "calendar", tabIndex: -1, ariaHidden: "true" });
    const place = box.getBoundingClientRect();
    Object.assign(calendar.style, { top: `${place.top + scrollY}px`, left: `${place.left + scrollX}px`, height: `${place.height}px` });
    const [, day, month, year] = (box.value || box.placeholder).trim().match(/^(\d\d)\.(\d\d)\.(\d{4})$/) ?? [];
    if (year) calendar.value = `${year}-${month}-${day}`;
    calendar.addEventListener("change", () => {
      box.value = calendar.value.split("-").reverse().join(".");
      box.dispatchEvent(new Event("input", { bubbles: true }));
      box.focus();
    });
    document.body.append(calendar);
    calendar.getBoundingClientRect(); // it must have its place before the browser opens a calendar at it
    calendar.showPicker();
  }

  const isOpenDateBox = (target) => target.matches?.(DATE_BOXES) && !target.readOnly && !target.disabled;
  const isOnIcon = (event) => isOpenDateBox(event.target) && event.target.offsetWidth - event.offsetX <= ICON_WIDTH;

  if (!("showPicker" in HTMLInputElement.prototype)) return;
  document.documentElement.classList.add("has-calendar");
  document.addEventListener("click", (event) => isOnIcon(event) && openCalendar(event.target));
  document.addEventListener("mousemove", (event) => {
    if (isOpenDateBox(event.target)) event.target.style.cursor = isOnIcon(event) ? "pointer" : "";
  });
  document.addEventListener("keydown", (event) => {
    if (!event.altKey || event.key !== "ArrowDown" || !isOpenDateBox(event.target)) return;
    event.preventDefault();
    openCalendar(event.target);
  });
})();
