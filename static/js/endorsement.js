// An amount never stands beside values that it was not worked out from. The grounds do not bear on it.
document.getElementById("change").addEventListener("input", (event) => {
  if (event.target.name === "reason") return;
  document.getElementById("preview")?.remove();
  document.getElementById("no-preview").hidden = false;
});
