// An amount never stands beside values that it was not worked out from. The grounds and the due date do not bear on it.
document.getElementById("change").addEventListener("input", (event) => {
  if (["reason", "due"].includes(event.target.name)) return;
  document.getElementById("preview")?.remove();
  document.getElementById("no-preview").hidden = false;
});
