const STYLE = `
  position: fixed; z-index: 1000; inset: auto 0 0; max-height: 60vh; overflow: auto;
  padding: 20px 24px; border-top: 3px solid #ff6b57; background: #1c1215f2; color: #ffe9e4;
  font: 15px/1.5 system-ui, sans-serif; white-space: pre-wrap;
`;

/** Shows a message over the page, as text, in place of any earlier one. A click dismisses it. */
export function showNotice(message: string): void {
  hideNotice();
  const notice = document.createElement("div");
  notice.setAttribute("data-minamo-notice", "");
  notice.setAttribute("role", "alert");
  notice.style.cssText = STYLE;
  notice.textContent = message;
  notice.addEventListener("click", () => {
    if (!String(getSelection())) notice.remove();
  });
  document.body.append(notice);
}

export function hideNotice(): void {
  document.querySelector("[data-minamo-notice]")?.remove();
}
