// Small comforts of the methodologist's forms. Nothing here computes or checks a value.
(() => {
  // A double click must not make two drafts, or tell its user that somebody has just edited the page.
  const DOUBLE_CLICK_MS = 1000;
  const MAX_PASTED_CHOICES = 500; // a longer list has a page of its own
  let lastSent = -Infinity;
  document.addEventListener("submit", (event) => {
    if (event.timeStamp - lastSent < DOUBLE_CLICK_MS) event.preventDefault();
    else lastSent = event.timeStamp;
  });

  document.addEventListener("click", ({ target }) => {
    if (!target.matches("[data-tick-all]")) return;
    const boxes = [...target.parentElement.querySelectorAll("[type=checkbox]")];
    const ticks = boxes.some((box) => !box.checked);
    boxes.forEach((box) => (box.checked = ticks));
  });

  const english = document.getElementById("show-english");
  if (english) {
    english.checked ||= sessionStorage.getItem(english.id) === "true";
    english.addEventListener("change", () => sessionStorage.setItem(english.id, english.checked));
  }

  const form = document.getElementById("edited");
  if (!form) return;

  // Leaving with unsaved edits asks first. A form that came back with faults is unsaved from the start.
  const fault = form.querySelector("#overtaken") ?? form.querySelector(".is-invalid") ?? form.querySelector("[role=alert]");
  let unsaved = Boolean(fault);
  form.addEventListener("input", ({ target }) => (unsaved ||= target.type !== "search" && target !== english));
  form.addEventListener("reordered", () => (unsaved = true));
  form.addEventListener("submit", () => (unsaved = false));
  window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
  if (fault?.matches("input, select, textarea")) fault.focus();

  const fill = (box, text) => {
    box.value = text;
    box.dispatchEvent(new Event("input", { bubbles: true }));
  };

  const addRow = (rows) => {
    const total = form.elements[`${rows.dataset.rows}-TOTAL_FORMS`];
    const blank = rows.querySelector("template");
    blank.insertAdjacentHTML("beforebegin", blank.innerHTML.replaceAll("__prefix__", total.value));
    total.value = Number(total.value) + 1;
    blank.previousElementSibling.querySelector("input:not([type=hidden])").focus();
    return blank.previousElementSibling;
  };

  form.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add-row]")) addRow(target.closest("[data-rows]"));
    if (target.matches("[data-fill]")) fill(document.getElementById(target.dataset.fill), target.value);
  });

  // A column of names from a spreadsheet fills the choices from the row that it is pasted at. English may stand beside it.
  form.querySelector(".for-choices")?.addEventListener("paste", (event) => {
    const lines = event.clipboardData.getData("text").split(/\r?\n/).filter((line) => line.trim());
    if (lines.length < 2 || lines.length > MAX_PASTED_CHOICES || !event.target.name.endsWith("name_ru")) return;
    event.preventDefault();
    let row = event.target.closest(".own-row");
    for (const line of lines) {
      if (!row.matches(".own-row")) row = addRow(event.currentTarget);
      const boxes = row.querySelectorAll("[name$=name_ru], [name$=name_en]");
      line.split("\t", boxes.length).forEach((text, at) => fill(boxes[at], text.trim()));
      row = row.nextElementSibling;
    }
  });

  // A row or a column of figures from a spreadsheet fills the term table from the box that it is pasted at.
  form.querySelector(".for-term-table")?.addEventListener("paste", (event) => {
    const boxes = [...event.currentTarget.querySelectorAll("input.figure")];
    const texts = event.clipboardData.getData("text").trim().split(/\t|\r?\n| +(?=\d)/);
    const start = boxes.indexOf(event.target);
    if (start < 0 || texts.length < 2 || start + texts.length > boxes.length) return;
    event.preventDefault();
    texts.forEach((text, at) => fill(boxes[start + at], text.trim()));
  });
})();
