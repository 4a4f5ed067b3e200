// A new token is selected, ready to copy. Reloading the page must not make another.
const token = document.getElementById("new-token");
const copy = document.getElementById("copy-token");

if (token) {
  history.replaceState(null, "", location.href);
  token.select();
  copy.hidden = !navigator.clipboard; // there is none on plain HTTP
  copy.addEventListener("click", async () => {
    await navigator.clipboard.writeText(token.value);
    copy.textContent = copy.dataset.done;
  });
}
