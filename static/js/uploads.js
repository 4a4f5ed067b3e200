// A file past the limit is refused here, before minutes go into sending it.
document.addEventListener("change", ({ target }) => {
  if (!target.dataset.maxSize) return;
  const tooLarge = target.files[0]?.size > Number(target.dataset.maxSize);
  target.setCustomValidity(tooLarge ? target.dataset.tooLarge : "");
  target.reportValidity();
});

// A large file takes a while to send, and a second click would send it again.
document.addEventListener("submit", ({ submitter }) => {
  if (!submitter?.dataset.busy) return;
  const label = submitter.textContent;
  Object.assign(submitter, { textContent: submitter.dataset.busy, disabled: true });
  addEventListener("pageshow", () => Object.assign(submitter, { textContent: label, disabled: false }), { once: true });
});

// The link to a template follows the chosen product.
const followProduct = () => {
  const link = document.querySelector("a[data-template]");
  if (link) link.search = new URLSearchParams({ product: link.closest("form").elements.product.value });
};
document.addEventListener("change", followProduct);
addEventListener("pageshow", followProduct);
