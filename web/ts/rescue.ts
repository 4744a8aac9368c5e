// What is left when the wasm does not load, or panics: a message, and the user's text.

function latestDraft(): string {
  try {
    const [draft] = (localStorage.getItem("imp-playground.drafts.v1") ?? "").split("\n", 1);
    return (JSON.parse(draft ?? "") as { src: string }).src;
  } catch {
    return "";
  }
}

export function rescue(reason: string, text: string | undefined): void {
  const panel = document.getElementById("rescue");
  const [detail, box] = [panel?.querySelector("code"), panel?.querySelector("textarea")];
  if (!panel?.hidden || !detail || !box) return;
  detail.textContent = reason;
  box.value = text ?? latestDraft();
  panel.hidden = false;
  document.getElementById("app")?.remove();
}
