// The user's menu closes as a menu should: on Escape, and on a click elsewhere.
const closeMenus = (except) =>
  document.querySelectorAll("details.menu[open]").forEach((menu) => menu.contains(except) || (menu.open = false));

document.addEventListener("click", (event) => closeMenus(event.target));
document.addEventListener("keydown", (event) => event.key === "Escape" && closeMenus(null));

// A button with `data-confirm` asks before it sends its form.
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

// Enter in a box with `data-enter` presses that button, and not the first of its form.
document.addEventListener("keydown", (event) => {
  const button = event.key === "Enter" && !event.target.closest("#quote-form") && document.getElementById(event.target.dataset?.enter);
  if (!button) return;
  event.preventDefault();
  button.click();
});

// A quote form that was sent has been saved once a page such as the quote's own is reached: see form-keeping.js.
// Logging out forgets the unsent ones too.
for (const slot of Object.keys(sessionStorage).filter((key) => key.startsWith("form:"))) {
  const isSaved = document.querySelector("[data-forms-saved]") && JSON.parse(sessionStorage.getItem(slot)).isSent;
  if (isSaved) sessionStorage.removeItem(slot);
}
document.querySelector(".menu form")?.addEventListener("submit", () => sessionStorage.clear());
