// The grid of a table: rows and columns in place, arrow keys, undo, and blocks pasted from a spreadsheet.
// The server reads every value. Boxes are sent in the order that they stand in, so none has a number.
(() => {
  const holder = document.getElementById("grid");
  if (!holder) return;

  const table = () => holder.querySelector("table");
  const height = () => table().rows.length;
  const width = () => table().rows[0].cells.length - 1; // the last cell of a row holds its buttons
  const keys = () => table().querySelectorAll(".corner").length; // the columns that head the rows
  const box = (row, column) => table().rows[row]?.cells[column]?.querySelector("input");
  const placeOf = (element) => {
    const cell = element.closest("th, td");
    return cell ? [cell.parentElement.rowIndex, cell.cellIndex] : [height() - 1, width() - 1];
  };

  function clear(element) {
    element.querySelectorAll(".fault").forEach((fault) => fault.remove());
    for (const input of element.querySelectorAll("input:not(.corner *)")) {
      input.value = "";
      ["class", "aria-invalid", "aria-describedby"].forEach((name) => input.removeAttribute(name));
    }
    return element;
  }

  const insertAfter = (element) => element.after(clear(element.cloneNode(true)));
  const steps = {
    addRow(row) {
      insertAfter(table().rows[row]);
      return box(row + 1, 0);
    },
    addColumn(row, column) {
      for (const line of table().rows) insertAfter(line.cells[column]);
      return box(0, column + 1);
    },
    removeRow(row) {
      if (height() > 2) table().deleteRow(row);
      else clear(table().rows[row]);
      return box(Math.min(row, height() - 1), 0);
    },
    removeColumn(row, column) {
      for (const line of table().rows) line.deleteCell(column);
      return box(1, Math.min(column, width() - 1));
    },
  };

  function label() {
    const { rowLabel, columnLabel, valueLabel } = table().dataset;
    const lines = [...table().rows].map((line) => line.querySelectorAll("input"));
    const count = keys();
    lines.forEach((boxes, row) => {
      const headings = [...boxes].slice(0, count).map((input) => input.value);
      boxes.forEach((input, column) => {
        if (input.type === "hidden") return;
        if (row === 0) input.ariaLabel = `${columnLabel} ${column - count + 1}`;
        else if (column < count) input.ariaLabel = `${rowLabel} ${row}${count > 1 ? `.${column + 1}` : ""}`;
        else input.ariaLabel = `${valueLabel}: ${[headings.join(" ").trim() || row, lines[0][column].value].filter(Boolean).join(", ")}`;
      });
    });
  }

  function settle() {
    holder.querySelector("[name=grid_width]").value = width();
    holder.dispatchEvent(new Event("input", { bubbles: true }));
    label();
    remember();
  }

  // Each state is a copy of the whole table, with what its boxes held.
  const MAX_STATES = 30;
  let states, current;
  const contents = (of) => [...of.rows].map((line) => JSON.stringify([...line.querySelectorAll("input")].map((input) => input.value))).join();

  function showUndo() {
    holder.querySelector("[data-undo=undo]").disabled = current === 0;
    holder.querySelector("[data-undo=redo]").disabled = current === states.length - 1;
  }

  function remember() {
    if (states.length && contents(states[current]) === contents(table())) return;
    states = [...states.slice(0, current + 1), table().cloneNode(true)].slice(-MAX_STATES);
    current = states.length - 1;
    showUndo();
  }

  function travel(by) {
    remember();
    if (!states[current + by]) return;
    const [row, column] = placeOf(document.activeElement);
    document.activeElement.blur();
    current += by;
    table().replaceWith(states[current].cloneNode(true));
    settle();
    showUndo();
    box(Math.max(Math.min(row, height() - 1), 1), Math.min(column, width() - 1))?.focus();
  }

  function start() {
    [states, current] = [[], -1];
    label();
    remember();
  }

  // Tab-separated text, where a cell that holds a line break or a quotation mark stands in quotation marks.
  function parseBlock(text) {
    const block = [[]];
    const cells = text.replace(/\r\n?/g, "\n").replace(/\n*$/, "\n").matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))([\t\n])/g);
    for (const [, quoted, plain, end] of cells) {
      block.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
      if (end === "\n") block.push([]);
    }
    return block.slice(0, -1);
  }

  function paste(block, row, column) {
    const replacing = row === 0 && column === 0;
    // A table with one column has no headings over its column, and the block may or may not begin with a header.
    if (replacing && table().matches(".one-way") && /^(от |from |[-−])?\d/i.test(block[0][keys()] ?? "")) row = 1;
    const rows = Math.max(row + block.length, replacing ? 2 : height());
    const columns = block.reduce((most, line) => Math.max(most, column + line.length), replacing ? keys() + 1 : width());
    const isTooWide = table().matches(".of-parts") && columns > width();
    if (isTooWide || rows * columns > Number(table().dataset.maxBoxes)) return window.alert(table().dataset.tooLarge);
    remember();
    if (table().matches(".of-parts") && block.some((line) => line[width() - 1 - column])) document.getElementById("show-english").checked = true;
    while (height() > rows) steps.removeRow(height() - 1);
    while (width() > columns) steps.removeColumn(0, width() - 1);
    while (width() < columns) steps.addColumn(0, width() - 1);
    while (height() < rows) steps.addRow(height() - 1);
    if (replacing) clear(table());
    block.forEach((line, down) =>
      line.forEach((text, across) => {
        const isCorner = row + down === 0 && column + across < keys();
        if (!isCorner) clear(table().rows[row + down].cells[column + across]).querySelector("input").value = text;
      }),
    );
    settle();
  }

  holder.addEventListener("click", ({ target }) => {
    if (target.dataset.undo) travel(target.dataset.undo === "undo" ? -1 : 1);
    if (!target.dataset.do) return;
    const next = steps[target.dataset.do](...placeOf(target));
    settle();
    next.focus();
  });

  document.addEventListener("paste", (event) => {
    const target = document.activeElement;
    if (!table().contains(target) || target.matches("button")) return;
    const block = parseBlock(event.clipboardData.getData("text"));
    if (block.length === 1 && block[0].length === 1) return; // one value goes into its box as any text does
    event.preventDefault();
    paste(block, ...placeOf(target));
  });

  holder.addEventListener("keydown", (event) => {
    const { key, code, target } = event;
    if ((event.ctrlKey || event.metaKey) && ["KeyZ", "KeyY"].includes(code)) {
      event.preventDefault();
      return travel(code === "KeyZ" && !event.shiftKey ? -1 : 1);
    }
    if (!target.matches("input") || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const atStart = target.selectionStart === 0;
    const atEnd = target.selectionEnd === target.value.length;
    const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], Enter: [1, 0], ArrowLeft: atStart && [0, -1], ArrowRight: atEnd && [0, 1] }[key];
    if (!step) return;
    event.preventDefault();
    const [row, column] = placeOf(target);
    if (key === "Enter" && row === height() - 1) {
      steps.addRow(row).focus();
      return settle();
    }
    const next = box(row + step[0], column + step[1]);
    next?.focus();
    next?.select();
  });

  holder.addEventListener("change", settle);
  holder.addEventListener("reordered", settle);
  holder.addEventListener("htmx:afterSwap", start);
  start();
})();
